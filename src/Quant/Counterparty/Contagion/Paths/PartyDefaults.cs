using System.Numerics.Tensors;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// The defaults of the two parties on the hidden chain. They are never drawn: paths keep both alive, and carry that as a weight.
/// </summary>
internal sealed class PartyDefaults
{
    // A probability below this is too near underflow to divide by.
    private const double Tiny = 1e-200;

    private readonly int _states;

    /// <param name="own">Our own name, or null if we cannot default.</param>
    /// <param name="steps">The chain between the times of the grid.</param>
    public PartyDefaults(HiddenChain chain, ChainName counterparty, ChainName? own, ChainSteps steps, Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        _states = chain.States;
        Probabilities = new double[grid.Steps * Outlooks.Count];
        Hazards = new double[grid.Steps * _states];
        Survival = new double[Hazards.Length];
        DefaultWeights = new double[Probabilities.Length * _states];

        // Each step of the grid is two halves, which meet at its time.
        var halves = tabulation.Reuse(
            "chain by half steps", () => new ChainSteps(chain, [.. grid.Times.Concat(grid.Edges[1..]).Order()]), chain);
        var theirs = halves.Fit(counterparty, halves.Times.Length).Hazards;
        var ours = own is null ? new double[theirs.Length] : halves.Fit(own, halves.Times.Length).Hazards;
        var none = new double[theirs.Length];
        AddDefaults(Outlook.CounterpartyFirst, theirs, ours, chain, halves);
        AddDefaults(Outlook.OwnFirst, ours, theirs, chain, halves);
        AddDefaults(Outlook.CounterpartyAlone, theirs, none, chain, halves);
        AddDefaults(Outlook.OwnAlone, ours, none, chain, halves);

        for (var entry = 0; entry < theirs.Length - _states; entry++)
        {
            var (half, state) = Math.DivRem(entry, _states);
            Hazards[(half + 1) / 2 * _states + state] += theirs[entry] + ours[entry];
        }

        TensorPrimitives.Negate<double>(Hazards, Survival);
        TensorPrimitives.Exp<double>(Survival, Survival);
        double[] bothAlive = [.. chain.Prior];
        for (var step = 0; step < grid.Steps; step++)
        {
            steps.Advance(bothAlive, step, Survival.AsSpan(step * _states, _states));
            Normalise(step, bothAlive);
        }
    }

    /// <summary>The probability of each outlook, by step.</summary>
    public double[] Probabilities { get; }

    /// <summary>The sum of the two intensities since the time of the step before, by step and state.</summary>
    public double[] Hazards { get; }

    /// <summary>The probability that both survive that.</summary>
    public double[] Survival { get; }

    /// <summary>The probability of an outlook per unit of that with both alive, by step, outlook and state.</summary>
    public double[] DefaultWeights { get; }

    public Span<double> WeightsOf(int step, Outlook outlook) =>
        DefaultWeights.AsSpan((step * Outlooks.Count + (int)outlook) * _states, _states);

    // Adds the probability that a party defaults before another name does, by step and state.
    private void AddDefaults(Outlook outlook, double[] hazards, double[] otherHazards, HiddenChain chain, ChainSteps halves)
    {
        double[] alive = [.. chain.Prior];
        var middle = new double[_states];
        for (var half = 0; half < halves.Times.Length; half++)
        {
            var defaults = WeightsOf(half / 2, outlook);
            MatrixExponential.Multiply(alive, halves.HalfTransitions[half], middle);
            for (var state = 0; state < _states; state++)
            {
                var hazard = hazards[half * _states + state];
                var either = hazard + otherHazards[half * _states + state];
                var survival = Math.Exp(-either);
                defaults[state] += hazard > 0 ? middle[state] * (1 - survival) * hazard / either : 0;
                middle[state] *= survival;
            }

            MatrixExponential.Multiply(middle, halves.HalfTransitions[half], alive);
        }
    }

    // Dividing by the distribution that the paths have makes the time and the state of a default right at any length of step.
    private void Normalise(int step, double[] bothAlive)
    {
        bothAlive.CopyTo(WeightsOf(step, Outlook.BothAlive));
        for (var outlook = 0; outlook < Outlooks.Count; outlook++)
        {
            var weights = WeightsOf(step, (Outlook)outlook);
            Probabilities[step * Outlooks.Count + outlook] = TensorPrimitives.Sum<double>(weights);
            for (var state = 0; state < _states; state++)
            {
                weights[state] = bothAlive[state] > Tiny ? weights[state] / bothAlive[state] : 0;
            }
        }
    }
}
