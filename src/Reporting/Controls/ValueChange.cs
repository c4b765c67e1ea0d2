using RiskPipeline.Reporting.Explain;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Controls;

/// <summary>One value of a trade, a netting set or a total in two markets of one date, in the reporting currency.</summary>
/// <param name="Difference">After less before. A total leaves out, on both sides, a part that fails on either.</param>
internal sealed record ValueChange(Figure Difference, double? Before, double? After)
{
    /// <summary>Values every trade and netting set of a market.</summary>
    public static Ledger Revalue(Evaluator market, string currency, ParallelOptions threads)
    {
        var units = market.Inputs.ValueUnits().ToList();
        Parallel.ForEach(units, threads, unit => market.Evaluate(unit));
        return new(units.SelectMany(unit => market.Evaluate(unit).Figures), market.Inputs, currency);
    }

    /// <summary>Every value and cash flow of two markets, in the order of reports.</summary>
    public static List<ValueChange> Between(Ledger before, Ledger after, string currency)
    {
        var changes =
            from entry in before.Entries.Union(after.Entries)
            where !entry.IsCash || entry.Line.Measure == Measure.Pv
            orderby entry.Part.Id, entry.Part.Measure
            group entry by entry.IsCash ? entry.Line with { Measure = Measure.CashFlow } : entry.Line into line
            select Of(new(line.Key.Scope, line.Key.Id, line.Key.Measure) { Currency = currency }, [.. line], before, after);
        return [.. ResultRow.InOrder(changes, change => change.Difference)];
    }

    private static ValueChange Of(Figure line, List<Entry> entries, Ledger before, Ledger after)
    {
        Posting Worse(Entry entry) => before[entry].Status > after[entry].Status ? before[entry] : after[entry];

        if (entries is [var only] && only.Part.Scope == line.Scope)
        {
            var worse = Worse(only);
            Caveat[] caveats = worse.Status == Status.Ok ? [] : [new(worse.Status, worse.Reason!)];
            var change = line with { Value = after[only].Amount - before[only].Amount };
            return new(change.WithCaveats(caveats), before[only].Amount, after[only].Amount);
        }

        var valued = entries.FindAll(entry => before[entry].Amount is not null && after[entry].Amount is not null);
        var start = valued.Sum(entry => before[entry].Amount);
        var end = valued.Sum(entry => after[entry].Amount);
        var ofParts = entries.Select(entry => (Worse(entry).Status, entry.Part.Id)).OfTotal();
        return new((line with { Value = end - start }).WithCaveats([.. ofParts]), start, end);
    }
}
