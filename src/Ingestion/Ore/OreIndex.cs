using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>A floating rate, which ORE names as EUR-EURIBOR-6M or, if it is overnight, as EUR-EONIA.</summary>
/// <param name="Family">The rate's name without its currency and term. A built-in rate has our spelling.</param>
/// <param name="Months">The term, which is 0 for an overnight rate.</param>
internal sealed record OreIndex(string Currency, string Family, int Months)
{
    public bool IsOvernight => Months == 0;

    /// <summary>The term as the <c>floating</c> column writes it.</summary>
    public string Term => RateName.TermOf(Months);

    public RateDefinition? BuiltIn => RateDefinition.BuiltIn.FirstOrDefault(
        rate => rate.Currency == Currency && rate.IsOvernight == IsOvernight && rate.IsNamed(Family));

    /// <summary>Reads a name, or returns null if it is not that of a rate which we can hold.</summary>
    public static OreIndex? Parse(string name)
    {
        if (Names.Key(name).Split('-') is not [{ Length: 3 } currency, var family and not "SIFMA" and not "CMS", .. var rest])
        {
            return null;
        }

        int? months = rest switch
        {
            [] or ["1D" or "ON"] => 0,
            [var term] when OreTerms.Period(term) is { Months: 1 or 3 or 6 or 12 } period => period.Months,
            _ => null,
        };
        var index = months is null ? null : new OreIndex(currency, family, months.Value);
        return index?.BuiltIn is { } builtIn ? index with { Family = builtIn.Name } : index;
    }

    public static OreIndex Of(OreNode node) => Parse(node.Value) ?? throw node.Unsupported();

    public override string ToString() => IsOvernight ? $"{Currency}-{Family}" : $"{Currency}-{Family}-{Term}";
}
