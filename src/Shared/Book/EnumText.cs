using System.Text.Json;

namespace RiskPipeline.Shared.Book;

/// <summary>How the members of an enum are written in tables, results and metrics.</summary>
public static class EnumText
{
    /// <summary>The member's name in snake case, such as <c>credit_spreads</c> for <c>CreditSpreads</c>.</summary>
    public static string ToSnakeCase(this Enum member) => JsonNamingPolicy.SnakeCaseLower.ConvertName(member.ToString());
}
