using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>What decides how much of a table each path holds. Values with equal keys are netted.</summary>
/// <param name="Reset">The fixing that multiplies the values, as a ratio to its forward rate, or null if there is none.</param>
/// <param name="Exercise">The leg and its part whose earlier exercise dates the path must have passed, or null.</param>
internal readonly record struct HoldingKey(FxReset? Reset, (int Leg, int Part)? Exercise)
{
    public bool DependsOnPast => Reset is not null || Exercise is not null;
}

/// <summary>Today's worth of netted values in one currency, on one factor and at one time.</summary>
/// <param name="Within">The earlier regions that a path must have kept to.</param>
internal sealed record Holding(HoldingKey Key, ContinuationRegion[] Within, ValueTable Table)
{
    // From this many swaps on, it pays to net their flows before they are valued.
    private const int ManySwaps = 4;

    /// <summary>For each time step, as few holdings as add up to some legs on one factor and in one currency.</summary>
    /// <param name="legs">Each leg, with an index that tells it from the others.</param>
    public static List<Holding>[] Netted(IEnumerable<(int Index, MarketTrade Leg)> legs, Tabulation tabulation)
    {
        var times = tabulation.Grid.Times;
        var marginPeriod = tabulation.MarginPeriod;
        var byStep = Array.ConvertAll(times, _ => new List<Holding>());
        ValueTable TableOf(int step, HoldingKey key, ContinuationRegion[] within)
        {
            foreach (var holding in byStep[step])
            {
                if (holding.Key == key)
                {
                    return holding.Table;
                }
            }

            byStep[step].Add(new(key, within, new(times[step], marginPeriod)));
            return byStep[step][^1].Table;
        }

        void AddLeg(int index, MarketTrade leg)
        {
            var end = leg.End;
            for (var step = 0; step < times.Length && times[step] < end; step++)
            {
                var time = times[step];
                var reset = leg.ResetBy(time);
                var parts = leg.At(time, marginPeriod);
                var part = 0;
                foreach (var (table, within) in leg.Cover is null ? parts : parts.Concat(leg.LessCover(time, marginPeriod)))
                {
                    TableOf(step, new(reset, within.Length > 0 ? (index, part) : null), within).Add(table, leg.Scale);
                    part++;
                }
            }
        }

        // The plain swaps on one market form a group, and all other legs have no key.
        foreach (var group in legs.GroupBy(each => (each.Leg as SwapTrade) is { IsPlain: true } swap ? swap.Market : null))
        {
            if (group.Key is { } market && group.Count() >= ManySwaps)
            {
                AddSwaps([.. group.Select(each => (SwapTrade)each.Leg)], market, tabulation, step => TableOf(step, default, []));
                continue;
            }

            foreach (var (index, leg) in group)
            {
                AddLeg(index, leg);
            }
        }

        return byStep;
    }

    private static void AddSwaps(List<SwapTrade> swaps, MovingRates market, Tabulation tabulation, Func<int, ValueTable> tableOf)
    {
        var scaled = swaps.ConvertAll(swap => swap.Flows.Scaled(swap.Scale));
        FloatingFlow[] floating = [.. scaled.SelectMany(each => each.Floating)];
        var flows = new RateFlows([.. scaled.SelectMany(each => each.Certain)], floating);
        var end = swaps.Max(swap => swap.End);
        double[] times = [.. tabulation.Grid.Times.TakeWhile(time => time < end)];
        foreach (var (step, bonds) in new BondLadder(flows, market.Curve).At(times).Index())
        {
            var time = times[step];
            var table = tableOf(step);
            var outlook = market.At(time, tabulation.MarginPeriod);
            foreach (var (maturity, value) in bonds)
            {
                table.Add(outlook.Bond(value, maturity));
            }

            foreach (var flow in floating)
            {
                if ((flow.Fixing ?? flow.Start) < time && time < flow.End)
                {
                    outlook.Add(flow, table);
                }
            }
        }
    }
}
