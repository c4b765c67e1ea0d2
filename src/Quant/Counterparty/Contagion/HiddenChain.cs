using System.Runtime.Intrinsics;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// The state of the economy: an unobserved continuous-time Markov chain, with generator W, that drives every default intensity
/// (Frey and Rösler, 2014).
/// </summary>
internal sealed class HiddenChain
{
    private const double SumTolerance = 1e-8;

    private readonly double[] _generator;
    private readonly double[] _prior;

    // This is the generator's infinity norm.
    private readonly double _norm;

    /// <param name="generator">The rate from the row's state to the column's. Each row sums to 0.</param>
    /// <param name="prior">The distribution of the state today.</param>
    public HiddenChain(IReadOnlyList<IReadOnlyList<double>> generator, IReadOnlyList<double> prior)
    {
        _prior = [.. prior.Select(probability => Require.NotNegative(probability, "a state's probability"))];
        Require.That(Math.Abs(Prior.Sum() - 1) < SumTolerance, "the states' probabilities must sum to 1");
        Require.That(
            generator.Count == States && generator.All(row => row.Count == States),
            "the generator needs a row and a column for each state");
        Require.That(generator.All(row => Math.Abs(row.Sum()) < SumTolerance), "each row of the generator must sum to 0");
        _generator =
        [
            .. generator.SelectMany((row, from) =>
                row.Select((rate, to) => from == to ? rate : Require.NotNegative(rate, "a rate between two states"))),
        ];
        _norm = generator.Max(row => row.Sum(Math.Abs));
    }

    /// <summary>
    /// The pipeline's chain: eight states, with rates of 0.2 a year upwards and 0.4 downwards, in its stationary distribution.
    /// </summary>
    public static HiddenChain Standard { get; } = BirthAndDeath(states: 8, up: 0.2, down: 0.4);

    /// <summary>The probability of each state today.</summary>
    public IReadOnlyList<double> Prior => _prior;

    public int States => _prior.Length;

    /// <summary>A chain that moves to the next state up or down at these yearly rates, in its stationary distribution.</summary>
    public static HiddenChain BirthAndDeath(int states, double up, double down)
    {
        double Rate(int from, int to) => (to - from) switch
        {
            1 => up,
            -1 => down,
            0 => -(from < states - 1 ? up : 0) - (from > 0 ? down : 0),
            _ => 0,
        };

        var all = Enumerable.Range(0, states).ToArray();
        var total = all.Sum(state => Math.Pow(up / down, state));
        return new(
            [.. all.Select(from => all.Select(to => Rate(from, to)).ToArray())],
            [.. all.Select(state => Math.Pow(up / down, state) / total)]);
    }

    /// <summary>The probability that all these names survive.</summary>
    public double Survival(double time, params StateIntensity[] names)
    {
        double[] distribution = [.. Prior];
        Evolve(distribution, 0, Require.NotNegative(time, "a time"), names);
        return distribution.Sum();
    }

    /// <summary>The correlation of two names' default indicators.</summary>
    public double DefaultCorrelation(StateIntensity first, StateIntensity second, double horizon)
    {
        var one = Survival(horizon, first);
        var other = second == first ? one : Survival(horizon, second);
        var variances = one * (1 - one) * other * (1 - other);
        Require.That(variances > 0, "a name that is certain to survive, or to default, has no default correlation");
        return (Survival(horizon, first, second) - one * other) / Math.Sqrt(variances);
    }

    /// <summary>For each name and state, the probability that the name is the first of them to default, in that state.</summary>
    public double[][] FirstDefaults(double horizon, params StateIntensity[] names) =>
        FirstDefaults([.. Prior], 0, Require.NotNegative(horizon, "a horizon"), names);

    /// <summary>The chain as the market sees it once a name has defaulted today: Bayes' rule on its intensities.</summary>
    public HiddenChain AfterDefault(StateIntensity defaulter)
    {
        var intensities = RequireSameStates(defaulter).Today;
        var weights = Prior.Zip(intensities, (probability, intensity) => probability * intensity).ToArray();
        var total = Require.Positive(weights.Sum(), "the intensity of a name that defaults");
        return WithPrior([.. weights.Select(weight => weight / total)]);
    }

    /// <summary>The same generator with another distribution of today's state.</summary>
    public HiddenChain WithPrior(IReadOnlyList<double> prior) => new([.. _generator.Chunk(States)], prior);

    /// <summary>The mean, under the prior, of a figure that depends on the state.</summary>
    public double Mean(IReadOnlyList<double> byState)
    {
        Require.That(byState.Count == States, "a figure is needed for each state");
        return SimdMath.Dot(_prior, byState as double[] ?? [.. byState]);
    }

    /// <summary>A name's hazard rate up to each of some rising times, at which they give its survival exactly.</summary>
    internal double[] HazardRates(StateIntensity name, IReadOnlyList<double> times)
    {
        double[] distribution = [.. Prior];
        double RateBetween(double start, double end)
        {
            Evolve(distribution, start, end, name);
            var survival = distribution.Sum();
            distribution = Array.ConvertAll(distribution, probability => probability / survival);
            return Math.Max(-Math.Log(survival), 0) / (end - start);
        }

        return [.. times.Prepend(0).Zip(times, RateBetween)];
    }

    internal double Rate(int from, int to) => _generator[from * States + to];

    /// <summary>W f: from each state, the rate at which the chain's moves change a figure f that depends on the state.</summary>
    internal double[] Drifts(double[] byState) =>
        [.. Enumerable.Range(0, States).Select(from => SimdMath.Dot(_generator.AsSpan(from * States, States), byState))];

    internal StateIntensity RequireSameStates(StateIntensity name)
    {
        Require.That(name.States == States, "a name needs an intensity for each state of the chain");
        return name;
    }

    /// <summary>The transition matrix exp(W t), in row-major order.</summary>
    internal double[] Transitions(double time) => MatrixExponential.Of(Array.ConvertAll(_generator, rate => rate * time), States);

    /// <summary>
    /// Multiplies a distribution by exp(W t - diag(hazard)), which leaves the probability of each state with no default.
    /// </summary>
    internal void Evolve(Span<double> distribution, double time, ReadOnlySpan<double> hazard)
    {
        var isShort = States == Vector512<double>.Count
            && Vector512.LessThanAll(Vector512.Create(hazard), Vector512.Create(MatrixExponential.MaxSeriesNorm - time * _norm));
        if (isShort)
        {
            MatrixExponential.Apply(_generator, time, Vector512.Create(hazard), Vector512.Create<double>(distribution))
                .CopyTo(distribution);
            return;
        }

        Span<double> matrix = stackalloc double[_generator.Length];
        WriteExponent(matrix, States, time, hazard);
        MatrixExponential.Apply(matrix, distribution);
    }

    internal void Evolve(Span<double> distribution, double from, double to, params StateIntensity[] names)
    {
        foreach (var (start, end) in Pieces(from, to, names))
        {
            Evolve(distribution, end - start, StateIntensity.Hazard(names, start, end));
        }
    }

    /// <summary>
    /// The probabilities of first defaults between two times. The distribution is that with all names alive at the first time,
    /// and is advanced in place to the second.
    /// </summary>
    internal double[][] FirstDefaults(double[] distribution, double from, double to, params StateIntensity[] names)
    {
        var size = 2 * States;
        var matrix = new double[size * size];
        var row = new double[size];
        var defaults = Array.ConvertAll(names, _ => new double[States]);
        foreach (var (start, end) in Pieces(from, to, names))
        {
            // The top right block of exp([[A, I], [0, 0]]) is the mean of exp(A u) over the piece.
            WriteExponent(matrix, size, end - start, StateIntensity.Hazard(names, start, end));
            for (var state = 0; state < States; state++)
            {
                row[state] = distribution[state];
                row[States + state] = 0;
                matrix[state * size + States + state] = 1;
            }

            MatrixExponential.Apply(matrix, row);
            row.AsSpan(0, States).CopyTo(distribution);
            foreach (var (name, byState) in names.Zip(defaults))
            {
                var hazard = name.Hazard(start, end);
                for (var state = 0; state < States; state++)
                {
                    byState[state] += row[States + state] * hazard[state];
                }
            }
        }

        return defaults;
    }

    /// <summary>Splits a period into the intervals on which every name's intensities are constant.</summary>
    private List<(double Start, double End)> Pieces(double from, double to, StateIntensity[] names)
    {
        Require.That(names.Length > 0, "at least one name is needed");
        var pieces = new List<(double, double)>();
        do
        {
            var end = to;
            foreach (var name in names)
            {
                end = Math.Min(end, RequireSameStates(name).NextChange(from));
            }

            pieces.Add((from, end));
            from = end;
        }
        while (from < to);

        return pieces;
    }

    /// <summary>Writes W t - diag(hazard) into the top left block of a square matrix of the given size.</summary>
    private void WriteExponent(Span<double> matrix, int size, double time, ReadOnlySpan<double> hazard)
    {
        var states = States;
        for (var from = 0; from < states; from++)
        {
            for (var to = 0; to < states; to++)
            {
                matrix[from * size + to] = _generator[from * states + to] * time;
            }

            matrix[from * size + from] -= hazard[from];
        }
    }
}
