using System.Buffers;
using System.Numerics;
using RiskPipeline.Quant.Copulas;

namespace RiskPipeline.Quant.Tranches;

/// <summary>The loss L of a pool at one horizon, given what each name's default costs. Safe to share between threads.</summary>
public sealed class PoolLoss
{
    // A factor node is not worth the recursion if its weight, times the chance of crossing the strike there, is below this.
    private const double Negligible = 1e-15;

    private readonly double[] _losses;
    private readonly double _total;
    private readonly LossLattice _lattice;

    public PoolLoss(IEnumerable<double> lossesGivenDefault)
    {
        _losses = [.. lossesGivenDefault.Select(loss => Require.NotNegative(loss, "a loss given default"))];
        _total = _losses.Sum();
        _lattice = new(_losses);
    }

    /// <summary>The step between the losses of <see cref="Distribution"/>.</summary>
    public double Unit => _lattice.Unit;

    /// <summary>The probability of losing 0, 1, 2, ... units.</summary>
    public double[] Distribution(IReadOnlyList<double> defaultProbabilities, OneFactorCopula copula)
    {
        var states = new ConditionalDefaults(copula, Checked(defaultProbabilities));
        var law = new Vector<double>[_lattice.Losses.Sum(loss => loss.Largest) + 1];
        var distribution = new double[law.Length];
        while (states.NextBlock())
        {
            LossRecursion.Law(law, _lattice.Losses, states.Probabilities);
            for (var point = 0; point < law.Length; point++)
            {
                distribution[point] += Vector.Dot(states.Weights, law[point]);
            }
        }

        return distribution;
    }

    /// <summary>E min(L, strike), the expected loss of the base tranche.</summary>
    public double BaseLoss(double strike, IReadOnlyList<double> defaultProbabilities, OneFactorCopula copula)
    {
        var probabilities = Checked(defaultProbabilities);
        if (!Divides(strike))
        {
            return Math.Min(strike, _losses.Select((loss, name) => loss * probabilities[name]).Sum());
        }

        var (states, cap) = (new ConditionalDefaults(copula, probabilities), new Vector<double>(strike / Unit));
        var law = new Vector<double>[(int)Math.Ceiling(cap[0])];
        var expected = Vector<double>.Zero;
        while (states.NextBlock())
        {
            if (StaysOnOneSide(cap[0], states, out var mean))
            {
                expected += states.Weights * Vector.Min(mean, cap);
                continue;
            }

            LossRecursion.Law(law, _lattice.Losses, states.Probabilities);
            var unused = Vector<double>.Zero;
            for (var point = 0; point < law.Length; point++)
            {
                unused += law[point] * (cap[0] - point);
            }

            expected += states.Weights * (cap - unused);
        }

        return Unit * Vector.Sum(expected);
    }

    /// <summary>The derivative of <see cref="BaseLoss"/> in each name's default probability.</summary>
    public double[] Deltas(double strike, IReadOnlyList<double> defaultProbabilities, OneFactorCopula copula)
    {
        var probabilities = Checked(defaultProbabilities);
        return Divides(strike)
            ? BackwardPass(strike / Unit, new(copula, probabilities), (states, name) => states.Slope(name))
            : [.. _losses.Select(loss => Math.Min(loss, strike))];
    }

    /// <summary>The change in <see cref="BaseLoss"/> if each name in turn is certain to default.</summary>
    public double[] Jumps(double strike, IReadOnlyList<double> defaultProbabilities, OneFactorCopula copula)
    {
        var probabilities = Checked(defaultProbabilities);
        return Divides(strike)
            ? BackwardPass(
                strike / Unit, new(copula, probabilities), (states, name) => Vector<double>.One - states.Probabilities[name])
            : [.. _losses.Select((loss, name) => Math.Min(loss, strike) * (1 - probabilities[name]))];
    }

    // Given the factor, the base loss is linear in each name's default probability, so any move in that has an exact effect.
    private double[] BackwardPass(double cap, ConditionalDefaults states, Func<ConditionalDefaults, int, Vector<double>> move)
    {
        var (losses, points) = (_lattice.Losses, (int)Math.Ceiling(cap));
        var effects = new double[losses.Length];
        var derivatives = new Vector<double>[losses.Length];
        var payoff = new Vector<double>[points + _lattice.LargestLoss + 1];
        var laws = ArrayPool<Vector<double>>.Shared.Rent(losses.Length * points);
        Span<Vector<double>> LawBefore(int name) => laws.AsSpan(name * points, points);

        void SweepBothWays()
        {
            LossRecursion.Law(LawBefore(0), [], []);
            for (var name = 1; name < losses.Length; name++)
            {
                LawBefore(name - 1).CopyTo(LawBefore(name));
                LossRecursion.AddName(LawBefore(name), losses[name - 1], states.Probabilities[name - 1]);
            }

            // min(l, cap) - cap, which is 0 from the cap on.
            for (var point = 0; point < points; point++)
            {
                payoff[point] = new(point - cap);
            }

            for (var name = losses.Length - 1; name >= 0; name--)
            {
                derivatives[name] =
                    LossRecursion.AverageOverName(payoff, LawBefore(name), losses[name], states.Probabilities[name]);
            }
        }

        while (states.NextBlock())
        {
            var skipped = StaysOnOneSide(cap, states, out var mean);
            if (!skipped)
            {
                SweepBothWays();
            }

            var below = Vector.ConditionalSelect(Vector.LessThan(mean, new(cap)), Vector<double>.One, Vector<double>.Zero);
            for (var name = 0; name < losses.Length; name++)
            {
                var derivative = skipped ? below * losses[name].Mean : derivatives[name];
                effects[name] += Unit * Vector.Dot(states.Weights, derivative * move(states, name));
            }
        }

        ArrayPool<Vector<double>>.Shared.Return(laws);
        return effects;
    }

    // Bennett's inequality bounds the chance that the loss, give or take one name, is across the cap from its mean.
    private bool StaysOnOneSide(double cap, ConditionalDefaults states, out Vector<double> mean)
    {
        (mean, var variance) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var name = 0; name < _losses.Length; name++)
        {
            var (loss, probability) = (_lattice.Losses[name], states.Probabilities[name]);
            var expected = probability * loss.Mean;
            mean += expected;
            variance += probability * loss.MeanSquare - expected * expected;
        }

        double largest = _lattice.LargestLoss;
        var gap = Vector.Max(Vector.Abs(mean - new Vector<double>(cap)) / largest - Vector<double>.One, Vector<double>.Zero);
        var spread = Vector.Max(variance / (largest * largest), new Vector<double>(1e-100));
        var bound = Vector.Exp(gap - (spread + gap) * Vector.Log(Vector<double>.One + gap / spread));
        return Vector.LessThanAll(states.Weights * bound, new Vector<double>(Negligible));
    }

    /// <summary>Whether the loss can end on either side of a strike. If not, the copula plays no part.</summary>
    private bool Divides(double strike) => Require.NotNegative(strike, "a strike") > 0 && strike < _total * (1 - 1e-12);

    private double[] Checked(IReadOnlyList<double> defaultProbabilities)
    {
        Require.That(defaultProbabilities.Count == _losses.Length, "a pool needs one default probability for each name");
        return [.. defaultProbabilities.Select(probability => Require.Fraction(probability, "a default probability"))];
    }
}
