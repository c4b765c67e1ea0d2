using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>The law of an amount that is never negative, from weighted draws.</summary>
internal sealed class WeightedSample
{
    // Draws of 0 are often most, and only their weight is kept.
    private readonly List<double> _amounts = [];
    private readonly List<double> _weights = [];

    public double Weight { get; private set; }

    public double Mean =>
        TensorPrimitives.Dot<double>(CollectionsMarshal.AsSpan(_amounts), CollectionsMarshal.AsSpan(_weights)) / Weight;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Vector<double> weight, Vector<double> amount)
    {
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            Weight += weight[lane];
            if (weight[lane] > 0 && amount[lane] > 0)
            {
                _amounts.Add(amount[lane]);
                _weights.Add(weight[lane]);
            }
        }
    }

    public double ProbabilityAbove(double level) =>
        _amounts.Zip(_weights, (amount, weight) => amount > level ? weight : 0).Sum() / Weight;

    /// <summary>The least amount that is not exceeded with a probability.</summary>
    public double Quantile(double probability)
    {
        // A selection rather than a sort: each round keeps the side of a pivot that holds the quantile.
        var amounts = CollectionsMarshal.AsSpan(_amounts);
        var weights = CollectionsMarshal.AsSpan(_weights);
        var (tail, quantile) = ((1 - probability) * Weight, 0.0);
        while (!amounts.IsEmpty)
        {
            var pivot = amounts[amounts.Length / 2];
            var above = MoveToFront(amounts, weights, pivot);
            var atLeast = above + MoveToFront(amounts[above..], weights[above..], Math.BitDecrement(pivot));
            var weight = TensorPrimitives.Sum<double>(weights[..atLeast]);
            (quantile, tail, var rest) = weight > tail ? (pivot, tail, ..above) : (quantile, tail - weight, atLeast..);
            amounts = amounts[rest];
            weights = weights[rest];
        }

        return quantile;
    }

    // Returns the number of draws above the level, which then come first.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveToFront(Span<double> amounts, Span<double> weights, double level)
    {
        var count = 0;
        for (var i = 0; i < amounts.Length; i++)
        {
            var amount = amounts[i];
            (amounts[i], amounts[count], weights[i], weights[count]) = (amounts[count], amount, weights[count], weights[i]);
            count += amount > level ? 1 : 0;
        }

        return count;
    }
}
