using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Analysis;

/// <summary>Finds what the reader of a quote must know about the names that its new trades are on.</summary>
internal static class ProposedNames
{
    /// <summary>A caveat for each name in default. No one deals on such a name at the price that its model gives.</summary>
    public static IEnumerable<Caveat> Defaults(IEnumerable<Trade> trades, IInputs inputs) =>
        from name in NamesOf(trades)
        where inputs.Attempt<CreditEvent?[]>(name, attempt => [new ReferenceName(name, attempt).Default()]).Value is [not null]
        select new Caveat(Status.Partial, $"{name} has defaulted, so this is no price to deal at");

    /// <summary>A suggestion for each name that the book does not have, but that is close to one that it has.</summary>
    public static IEnumerable<Caveat> Misspellings(IEnumerable<Trade> trades, IEnumerable<string> known)
    {
        var names = known.ToHashSet(Names.Comparer);
        return
            from name in NamesOf(trades)
            where !names.Contains(name)
            let suggestion = Names.Suggestion(name, names)
            where suggestion != ""
            select new Caveat(Status.Failed, $"the book has no name {name}{suggestion}");
    }

    private static IEnumerable<string> NamesOf(IEnumerable<Trade> trades) =>
        trades.Select(trade => trade.Name).Distinct(Names.Comparer);
}
