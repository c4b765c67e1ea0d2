using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>The distribution of an amount that is never negative, from weighted draws.</summary>
internal sealed class WeightedSample
{
    // Most draws are often 0, and of those only the total weight is stored.
    private readonly List<double> _amounts = [];
    private readonly List<double> _weights = [];

    public double Weight { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> weights, ReadOnlySpan<double> amounts)
    {
        Weight += TensorPrimitives.Sum(weights);
        var count = _amounts.Count;
        CollectionsMarshal.SetCount(_amounts, count + amounts.Length);
        CollectionsMarshal.SetCount(_weights, count + amounts.Length);
        var keptAmounts = CollectionsMarshal.AsSpan(_amounts);
        var keptWeights = CollectionsMarshal.AsSpan(_weights);
        for (var draw = 0; draw < amounts.Length; draw++)
        {
            keptAmounts[count] = amounts[draw];
            keptWeights[count] = weights[draw];
            count += (weights[draw] > 0 ? 1 : 0) & (amounts[draw] > 0 ? 1 : 0);
        }

        CollectionsMarshal.SetCount(_amounts, count);
        CollectionsMarshal.SetCount(_weights, count);
    }

    public double ProbabilityAbove(double level) =>
        _amounts.Zip(_weights, (amount, weight) => amount > level ? weight : 0).Sum() / Weight;

    /// <summary>The least amount that is not exceeded with a probability.</summary>
    public double Quantile(double probability)
    {
        // This is a selection rather than a sort: each round keeps the side of a pivot that holds the quantile.
        var amounts = CollectionsMarshal.AsSpan(_amounts);
        var weights = CollectionsMarshal.AsSpan(_weights);
        var tail = (1 - probability) * Weight;
        var quantile = 0.0;
        while (!amounts.IsEmpty)
        {
            var pivot = amounts[amounts.Length / 2];
            var above = MoveToFront(amounts, weights, pivot);
            var atLeast = above + MoveToFront(amounts[above..], weights[above..], Math.BitDecrement(pivot));
            var weight = TensorPrimitives.Sum<double>(weights[..atLeast]);
            if (weight > tail)
            {
                quantile = pivot;
                amounts = amounts[..above];
                weights = weights[..above];
            }
            else
            {
                tail -= weight;
                amounts = amounts[atLeast..];
                weights = weights[atLeast..];
            }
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
