using System.Numerics;
using System.Numerics.Tensors;
using RiskPipeline.Quant.Copulas;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Counterparty.Copula;

/// <summary>The third layer: one party's default at one time, as pairs of its trigger and the other party's score.</summary>
internal sealed class FirstDefault
{
    private static readonly int Lanes = Vector<double>.Count;

    private readonly ScoreGrid _scores;
    private readonly GivenDefault _copula;
    private readonly Atom[] _triggers;
    private readonly Atom[] _others;

    /// <param name="copula">Of the reference and the other party, given the defaulter.</param>
    /// <param name="other">Null if it cannot default.</param>
    public FirstDefault(CopulaName defaulter, CopulaName? other, GivenDefault copula, double time, CopulaGrid grid)
    {
        // A party's law need only be as fine as the sharpest dependence on it.
        var triggerStep = grid.LogStep * Math.Min(8 * Math.Min(copula.FirstDeviation, copula.SecondDeviation), 1.5);
        var otherStep = grid.LogStep * Math.Min(8 * copula.SecondDeviation * Math.Sqrt(1 - Math.Pow(copula.Correlation, 2)), 4);
        (_scores, _copula, _triggers) = (new(grid.Scores), copula, Triggers(defaulter, time, triggerStep));
        _others = other is null
            ? [new(TriggerCopula.Score(0), 1)]
            : Array.ConvertAll(
                CirLaws.Integral(other.Intensity, time, otherStep),
                atom => atom with { Value = TriggerCopula.Score(other.Shift(time) + atom.Value) });
    }

    /// <summary>Groups of triggers, one in each lane.</summary>
    public int Blocks => (_triggers.Length + Lanes - 1) / Lanes;

    /// <summary>The other party's scores.</summary>
    public IReadOnlyList<Atom> Others => _others;

    /// <summary>The rate at which the party defaults with each trigger.</summary>
    public Vector<double> Density(int block) => Load(block, atom => atom.Probability);

    /// <summary>The probability that the reference is alive, and the other party too if it has one of these scores.</summary>
    public SurvivalColumns Alive(params ReadOnlySpan<Atom> others)
    {
        var (columns, correlation) = (new SurvivalColumns(_scores, Blocks), _copula.Correlation);
        var (step, residual) = (_scores.Step / _copula.FirstDeviation, Math.Sqrt(1 - correlation * correlation));
        for (var block = 0; block < Blocks; block++)
        {
            var trigger = Load(block, atom => atom.Value);
            var column = columns.Block(block);
            Vector<double> Reference(double index) => (new Vector<double>(_scores[index]) - _copula.First * trigger) / _copula.FirstDeviation;

            // Simpson's rule from the top down needs no bivariate normal.
            var upper = Integrand(Reference(_scores.Count - 1), trigger, others, residual);
            for (var i = _scores.Count - 2; i >= 0; i--)
            {
                var (middle, lower) = (Integrand(Reference(i + 0.5), trigger, others, residual), Integrand(Reference(i), trigger, others, residual));
                (column[i], upper) = (column[i + 1] + step / 6 * (lower + 4 * middle + upper), lower);
            }
        }

        return columns;
    }

    /// <summary>The probability that the reference is alive, whatever has become of the other party.</summary>
    public SurvivalColumns ReferenceAlive()
    {
        var columns = new SurvivalColumns(_scores, Blocks);
        for (var block = 0; block < Blocks; block++)
        {
            var centre = _copula.First * Load(block, atom => atom.Value);
            for (var i = 0; i < _scores.Count; i++)
            {
                columns.Block(block)[i] = GaussianLanes.Cdf((centre - new Vector<double>(_scores[i])) / _copula.FirstDeviation);
            }
        }

        return columns;
    }

    /// <summary>The probability that all three are alive just before the default.</summary>
    public SurvivalColumns AllAlive(double other)
    {
        var parties = new GivenDefault(_copula.First, _copula.Between, _copula.Second);
        var columns = new SurvivalColumns(_scores, Blocks);
        for (var block = 0; block < Blocks; block++)
        {
            Vector<double> Density(double score) =>
                Gaussian.Density(score) * Load(block, trigger => parties.BothAlive(score, trigger.Value, other));

            // The integrand is needed only on the grid: a cubic through four points integrates each step.
            var densities = Enumerable.Range(-1, _scores.Count + 2).Select(i => Density(_scores[i])).ToArray();
            var column = columns.Block(block);
            for (var i = _scores.Count - 2; i >= 0; i--)
            {
                var cubic = 13 * (densities[i + 1] + densities[i + 2]) - densities[i] - densities[i + 3];
                column[i] = column[i + 1] + _scores.Step / 24 * cubic;
            }
        }

        return columns;
    }

    // The law of the cumulative intensity given a default now, rescaled to the market's density of default.
    private static Atom[] Triggers(CopulaName party, double time, double step)
    {
        var (shift, shiftRate) = (party.Shift(time), party.Hazard(time) - party.Intensity.Forward(time));
        var atoms = CirLaws.Integral(party.Intensity, time, step);
        var weights = Array.ConvertAll(atoms, atom => atom.Probability * Math.Exp(-atom.Value)
            * Math.Max(CirLaws.EndGivenIntegral(party.Intensity, time, atom.Value) + shiftRate, 0));
        var scale = party.Hazard(time) * party.Survival(time) / TensorPrimitives.Sum<double>(weights);
        return [.. atoms.Zip(weights, (atom, weight) => new Atom(TriggerCopula.Score(shift + atom.Value), scale * weight))];
    }

    private Vector<double> Integrand(Vector<double> reference, Vector<double> trigger, ReadOnlySpan<Atom> others, double residual)
    {
        const double Negligible = 70;
        var (square, alive) = (reference * reference, Vector<double>.Zero);
        if (Vector.GreaterThanAll(square, new(Negligible)))
        {
            return alive;
        }

        var centre = _copula.Correlation * reference + _copula.Second / _copula.SecondDeviation * trigger;
        foreach (var (score, probability) in others)
        {
            alive += probability * GaussianLanes.Cdf((centre - new Vector<double>(score / _copula.SecondDeviation)) * (1 / residual));
        }

        return alive * Vector.Exp(-0.5 * square) * (1 / Math.Sqrt(2 * Math.PI));
    }

    private Vector<double> Load(int block, Func<Atom, double> part)
    {
        Span<double> lanes = stackalloc double[Lanes];
        for (var lane = 0; lane < Lanes; lane++)
        {
            lanes[lane] = part(block * Lanes + lane < _triggers.Length ? _triggers[block * Lanes + lane] : _triggers[^1] with { Probability = 0 });
        }

        return new(lanes);
    }
}
