using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Swaps;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// Many flows as a few zero-coupon bonds, at evenly spaced maturities. A bond's price on a path is smooth in its maturity, so
/// each flow is shared among its four nearest nodes by cubic interpolation. That keeps its value and its duration.
/// </summary>
internal sealed class BondLadder
{
    private const double Spacing = 0.5;
    private const int NodesPerFlow = 4;

    // A flow is a bond until it is paid or its rate is fixed. They are in descending order of that time.
    private readonly (double Until, double Maturity, double Value)[] _bonds;

    public BondLadder(RateFlows flows, DiscountCurve rates)
    {
        var certain = flows.Certain.Select(flow => (Until: Math.BitDecrement(flow.Time), Maturity: flow.Time, flow.Amount));
        var floating = flows.Floating.Select(flow => (Until: flow.Fixing ?? flow.Start, Maturity: flow.Start, flow.Amount));
        _bonds =
        [
            .. from flow in certain.Concat(floating)
               select (flow.Until, flow.Maturity, flow.Amount * rates.DiscountFactor(flow.Maturity)),
        ];
        Array.Sort(Array.ConvertAll(_bonds, bond => -bond.Until), _bonds);
    }

    /// <summary>
    /// For each of some ascending times, the maturities and today's values of the bonds that stand for the flows.
    /// </summary>
    public (double Maturity, double Value)[][] At(IReadOnlyList<double> times)
    {
        // The first node is one spacing before today.
        var nodes = new double[(int)(_bonds.Select(bond => bond.Maturity).Append(0).Max() / Spacing) + NodesPerFlow];
        var byTime = new (double, double)[times.Count][];
        var next = 0;
        for (var step = times.Count - 1; step >= 0; step--)
        {
            for (; next < _bonds.Length && _bonds[next].Until >= times[step]; next++)
            {
                Share(_bonds[next].Maturity, _bonds[next].Value, nodes);
            }

            byTime[step] = [.. nodes.Select((value, node) => ((node - 1) * Spacing, value)).Where(bond => bond.value != 0)];
        }

        return byTime;
    }

    private static void Share(double maturity, double value, double[] nodes)
    {
        var first = (int)(maturity / Spacing);
        var weights = CubicInterpolation.Weights(maturity / Spacing - first + 1);
        for (var node = 0; node < NodesPerFlow; node++)
        {
            nodes[first + node] += value * weights[node];
        }
    }
}
