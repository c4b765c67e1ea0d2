using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Ingestion.Controls;

/// <summary>Which roles may store which rows.</summary>
internal static class InputRoles
{
    /// <summary>The roles that may send any row of the quotes table. Each may send only some kinds of row.</summary>
    public const AccessRoles OfQuotesTable = AccessRoles.Feed | People;

    private const AccessRoles People = AccessRoles.Trade | AccessRoles.Control;

    public static AccessRoles Of(BookTable table)
    {
        if (table == Setting.Settings || table == RiskLimit.Limits || table == Tolerance.Tolerances)
        {
            return AccessRoles.Control;
        }

        var isJudgement =
            table == QuoteOverride.QuoteOverrides || table == PriceOverride.PriceOverrides || table == Shock.Scenarios;
        return isJudgement ? People : AccessRoles.Feed | AccessRoles.Trade;
    }

    /// <exception cref="RefusedException">A submission holds a row that its actor may not store.</exception>
    public static void Check(IEnumerable<Submission> submissions)
    {
        foreach (var submission in submissions.Where(submission => submission.Actor.Roles != AccessRoles.All))
        {
            var needs = submission.Quotes.Select(row => (row.Line, Roles: Of(row.Value)))
                .Concat(submission.Rows.Select(row => (row.Line, Roles: Of(row.Value.Table))));
            foreach (var (line, roles) in needs.Where(need => !submission.Actor.HasAny(need.Roles)).Take(1))
            {
                throw new RefusedException(
                    $"{submission.Name}, row {line} needs the role {Actor.Describe(roles)}, which {submission.Actor.Name} lacks",
                    Refusal.Forbidden);
            }
        }
    }

    private static AccessRoles Of(Quote quote) => quote switch
    {
        { IsConfirmed: true } => People,
        { IsWithdrawal: true } => OfQuotesTable,
        _ => AccessRoles.Feed,
    };
}
