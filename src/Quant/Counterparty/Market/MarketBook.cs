using RiskPipeline.Quant.Counterparty.Exposure;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>The trades of a netting set that move with rates or shares, tabulated on the times of a model of credit.</summary>
internal sealed class MarketBook
{
    // Payments of a few trades each end a cell. Those of many are so spread out that an even grid does as well.
    private const int MostBreaks = 120;

    public MarketBook(IReadOnlyList<MarketTrade> trades, IReadOnlyList<double> times, ExposureRequest request)
    {
        Trades = trades.Count;
        var factors =
            trades.Select(trade => trade.Factor).Distinct().OrderBy(factor => factor.Id, StringComparer.Ordinal).ToList();
        Require.That(factors.DistinctBy(factor => factor.Id).Count() == factors.Count, "a currency's trades need one model");
        Factors = [.. factors.Select(factor => new FactorTimes(factor, times))];
        var (window, keepsTrades) = (request.MarginPeriod, request.Detail.HasFlag(ExposureDetail.Allocation));
        Cells = [.. times.Select((time, cell) => Tabulate(trades, cell, time, window, keepsTrades))];
    }

    public int Trades { get; }

    public FactorTimes[] Factors { get; }

    /// <summary>For each time, tables that add up to the whole; and, if it is to be allocated, one for each trade.</summary>
    public (Holding[] Netted, Holding[] ByTrade)[] Cells { get; }

    /// <summary>The times at which a grid should break.</summary>
    public static IEnumerable<double> Breaks(IReadOnlyList<MarketTrade> trades)
    {
        double[] all = [.. trades.SelectMany(trade => trade.Breaks).Where(time => time > 0).Distinct().Order()];
        return all.Length <= MostBreaks
            ? all
            : Enumerable.Range(1, MostBreaks).Select(step => all[^1] * Math.Pow((double)step / MostBreaks, 1.5));
    }

    private (Holding[] Netted, Holding[] ByTrade) Tabulate(
        IReadOnlyList<MarketTrade> trades, int cell, double time, double window, bool keepsTrades)
    {
        var netted = new Dictionary<(MarketFactor, ExerciseRule?), Holding>();
        var byTrade = new List<Holding>();
        foreach (var trade in trades)
        {
            var (unit, rule) = (new ValueTable(time, window), trade.ExercisedBy(time));
            trade.AddTo(unit);
            Holding Empty() => new(Array.FindIndex(Factors, each => each.Factor == trade.Factor), rule, new(time, window));
            var scale = trade.Scale / trade.Rates.Factor(time);
            netted.TryAdd((trade.Factor, rule), Empty());
            netted[(trade.Factor, rule)].Table.Add(unit, scale);
            if (keepsTrades)
            {
                byTrade.Add(Empty());
                byTrade[^1].Table.Add(unit, scale);
            }
        }

        Holding OnGrid(Holding held) => held with { OnPast = Factors[held.Factor].Surprises(held.Table.Surprises, cell) };
        return ([.. netted.Values.Select(OnGrid)], [.. byTrade.Select(OnGrid)]);
    }
}

/// <summary>Values at one time, in the netting set's currency.</summary>
/// <param name="Factor">Its place among the book's.</param>
internal sealed record Holding(int Factor, ExerciseRule? Rule, ValueTable Table)
{
    /// <summary>Amounts on the factor's levels so far, for rates that have been set since today. Their mean is 0.</summary>
    public (int Cell, double Amount)[] OnPast { get; init; } = [];
}
