using System.Numerics;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>The law of an amount that is never negative, from weighted draws.</summary>
internal sealed class WeightedSample
{
    // Draws of 0 are often most, and only their weight is kept.
    private readonly List<double> _amounts = [];
    private readonly List<double> _weights = [];

    public double Weight { get; private set; }

    public double Mean => _amounts.Zip(_weights, (amount, weight) => amount * weight).Sum() / Weight;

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

    /// <summary>For each probability, the least amount that is not exceeded with that probability.</summary>
    public double[] Quantiles(params double[] probabilities)
    {
        CollectionsMarshal.AsSpan(_amounts).Sort(CollectionsMarshal.AsSpan(_weights));
        return Array.ConvertAll(probabilities, probability =>
        {
            var tail = (1 - probability) * Weight;
            for (var i = _amounts.Count - 1; i >= 0; i--)
            {
                if ((tail -= _weights[i]) < 0)
                {
                    return _amounts[i];
                }
            }

            return 0;
        });
    }
}
