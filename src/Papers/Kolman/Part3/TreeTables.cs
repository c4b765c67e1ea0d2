using RiskPipeline.Papers.Kolman.Models;
using RiskPipeline.Quant.Bonds.Trees;
using RiskPipeline.Quant.Options;
using static System.FormattableString;
using static RiskPipeline.Papers.Entry;

namespace RiskPipeline.Papers.Kolman.Part3;

/// <summary>
/// Tables 8 to 14: barrier options on binomial trees. A node's label is its time step, and its up moves minus its down moves.
/// </summary>
internal static class TreeTables
{
    private const int Paths = 80_000;
    private const double ShareStrike = 11;
    private const double ShareBarrier = 11.8;
    private const int LowestBarrierPercent = 85;
    private const string SimulationNoise =
        "The thesis's paths have their own noise, and follow a continuous rate, not the tree's.";
    private const string CurveNotPrinted =
        "The curve is only drawn. Ours, 0.75% and 1/12% more each year, was fitted to this table.";

    private static readonly CrrTree Shares = new(spot: 10, volatility: 0.3, rate: 0.05, expiry: 1, steps: 3);
    private static readonly BdtTree Rates = new(time => Math.Pow(1.06, -time), volatility: 0.5, stepLength: 1, steps: 4);
    private static readonly DefaultableTree Tree = new(Rates, _ => 0.05, Recovery: 0.4);

    private static readonly TreeOption Put = new(IsCall: false, Strike: 0.94, Expiry: 3)
    {
        Barrier = new(Level: 0.88, IsUp: true, KnocksIn: false),
    };

    public static IEnumerable<Entry> Table8() =>
    [
        .. Nodes("share", firstStep: 0, Shares.SharePrice,
            [10.0000m, 8.4097m, 11.8911m, 7.0722m, 10.0000m, 14.1398m, 5.9475m, 8.4097m, 11.8911m, 16.8138m]),
        .. Nodes("put", firstStep: 0, SharePut(barrier: null),
            [1.4972m, 2.4496m, 0.6137m, 3.7460m, 1.2608m, 0.0000m, 5.0525m, 2.5903m, 0.0000m, 0.0000m]),
    ];

    public static IEnumerable<Entry> Table9() =>
    [
        .. Nodes("up and in", firstStep: 0, SharePut(new(ShareBarrier, IsUp: true, KnocksIn: true)),
            [0.3048m, 0.0000m, 0.6137m, 0.0000m, 0.0000m, 0.0000m, 0.0000m, 0.0000m, 0.0000m, 0.0000m]),
        .. Nodes("up and out", firstStep: 0, SharePut(new(ShareBarrier, IsUp: true, KnocksIn: false)),
            [1.1923m, 2.4496m, 0.0000m, 3.7460m, 1.2608m, 0.0000m, 5.0525m, 2.5903m, 0.0000m, 0.0000m]),
    ];

    public static IEnumerable<Entry> Table10() =>
    [
        .. Nodes("surviving", firstStep: 0, (step, ups) => Tree.Slices(Put)[step].Bond[ups],
            [0.7039m, 0.8285m, 0.7071m, 0.9077m, 0.8540m, 0.7313m, 0.9602m, 0.9439m, 0.9023m, 0.8056m]),
        .. Nodes("defaulted", firstStep: 1, (step, ups) => Tree.Slices(Put)[step].DefaultedBond[ups],
            [0.3624m, 0.3093m, 0.3856m, 0.3628m, 0.3107m, 0.3960m, 0.3892m, 0.3721m, 0.3322m]),
    ];

    public static IEnumerable<Entry> Table11() =>
    [
        .. Nodes("discount", firstStep: 0, Tree.Rates.Discount,
            [0.9434m, 0.9684m, 0.9184m, 0.9823m, 0.9532m, 0.8823m, 0.9899m, 0.9731m, 0.9302m, 0.8305m]),
        .. Nodes("defaulted put", firstStep: 1, (step, ups) => Tree.Slices(Put)[step].DefaultedOption[ups],
            [0.5185m, 0.4830m, 0.5377m, 0.5332m, 0.5187m, 0.5440m, 0.5508m, 0.5679m, 0.6078m]),
    ];

    public static IEnumerable<Entry> Table12() =>
    [
        .. Nodes("up and in", firstStep: 0, (step, ups) => new BarrierBreakdown(Tree, Put).SurvivingIn[step][ups],
            [0.0100m, 0.0075m, 0.0136m, 0.0000m, 0.0154m, 0.0143m, 0.0000m, 0.0000m, 0.0324m, 0.0000m]),
        .. Nodes("up and out", firstStep: 0, (step, ups) => new BarrierBreakdown(Tree, Put).SurvivingOut[step][ups],
            [0.0110m, 0.0000m, 0.0233m, 0.0000m, 0.0000m, 0.0508m, 0.0000m, 0.0000m, 0.0000m, 0.1152m]),
    ];

    public static IEnumerable<Entry> Table13() =>
    [
        .. Nodes("at the node", firstStep: 1, (step, ups) => new BarrierBreakdown(Tree, Put).EntryPoints[step][ups].AtNode,
            [
                0.025924159m, 0.024150735m, 0.025539670m, 0.025325547m, 0.024636163m, 0.024549066m, 0.024852661m,
                0.025628085m, 0.027426981m,
            ]),
        .. Nodes("today", firstStep: 1, (step, ups) => new BarrierBreakdown(Tree, Put).EntryPoints[step][ups].Today,
            [
                0.012228377m, 0.011391856m, 0.005832930m, 0.011269823m, 0.005336468m, 0.002753615m, 0.008058606m,
                0.007884271m, 0.002620768m,
            ]),
        .. Nodes("up and in", firstStep: 1, (step, ups) => new BarrierBreakdown(Tree, Put).EntryPoints[step][ups].Touched,
            [
                0.000000000m, 0.000000000m, 0.000000000m, 0.000000000m, 0.000000000m, 0.002753615m, 0.002787669m,
                0.000000000m, 0.000000000m,
            ]),
        .. Nodes("up and out", firstStep: 1, (step, ups) => new BarrierBreakdown(Tree, Put).EntryPoints[step][ups].Untouched,
            [
                0.012228377m, 0.011391856m, 0.005832930m, 0.011269823m, 0.005336468m, 0.000000000m, 0.005270937m,
                0.007884271m, 0.002620768m,
            ]),
    ];

    public static IEnumerable<Entry> Table14() =>
    [
        .. ByBarrierLevel(knocksIn: false,
            [0.0000m, 0.0000m, 0.0000m, 0.0000m, 0.0072m, 0.0147m, 0.0206m, 0.0255m, 0.0277m, 0.0277m, 0.0277m],
            [0.0000m, 0.0000m, 0.0000m, 0.0000m, 0.0064m, 0.0141m, 0.0206m, 0.0253m, 0.0279m, 0.0281m, 0.0277m]),
        .. ByBarrierLevel(knocksIn: true,
            [0.0277m, 0.0277m, 0.0277m, 0.0277m, 0.0206m, 0.0131m, 0.0072m, 0.0022m, 0.0001m, 0.0000m, 0.0000m],
            [0.0277m, 0.0280m, 0.0276m, 0.0276m, 0.0212m, 0.0137m, 0.0071m, 0.0021m, 0.0001m, 0.0000m, 0.0000m]),
    ];

    private static Func<int, int, double> SharePut(OptionBarrier? barrier)
    {
        var values = Shares.Values(isCall: false, ShareStrike, barrier);
        return (step, ups) => values[step][ups];
    }

    /// <summary>A put's price on the tree and by simulation, for barriers one percent of par apart.</summary>
    private static IEnumerable<Entry> ByBarrierLevel(bool knocksIn, decimal[] onTree, decimal[] simulated)
    {
        static double ZeroRate(double time) => 0.0075 + time / 1200;
        var rates = new BdtTree(time => Math.Exp(-ZeroRate(time) * time), volatility: 0.5893, stepLength: 0.05, steps: 60);
        var tree = new DefaultableTree(rates, _ => 0.00262, Recovery: 0.379);
        for (var i = 0; i < onTree.Length; i++)
        {
            var level = (LowestBarrierPercent + i) / 100.0;
            var put = new TreeOption(IsCall: false, Strike: 0.9, Expiry: 20) { Barrier = new(level, IsUp: true, knocksIn) };
            var label = Invariant($"up and {(knocksIn ? "in" : "out")} at {level:0.00}");
            var (price, error) = TreeSimulation.Price(tree, put, Paths);
            var simulation = new Entry($"{label}, simulated", price) { Published = simulated[i], StdError = error };
            yield return Cell(label, tree.Price(put), onTree[i], CurveNotPrinted);
            yield return simulation.WithCauseIfDifferent(SimulationNoise);
        }
    }

    /// <summary>An entry for each printed node of a tree.</summary>
    /// <param name="ours">Our value, by time step and number of up moves.</param>
    /// <param name="printed">The printed values, step by step and from the lowest node up.</param>
    private static IEnumerable<Entry> Nodes(string name, int firstStep, Func<int, int, double> ours, decimal[] printed)
    {
        var nodes =
            from step in Enumerable.InfiniteSequence(firstStep, 1)
            from ups in Enumerable.Range(0, step + 1)
            select (Step: step, Ups: ups);
        return nodes.Zip(printed, (node, published) =>
            new Entry($"{name} [{node.Step}, {2 * node.Ups - node.Step}]", ours(node.Step, node.Ups)) { Published = published });
    }
}
