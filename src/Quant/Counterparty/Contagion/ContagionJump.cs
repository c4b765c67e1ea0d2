using System.Numerics.Tensors;
using RiskPipeline.Quant.Cds;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>What the defaults of other names do to a name's curve, on the standard chain.</summary>
internal sealed class ContagionJump
{
    private const int Pillars = 60;
    private const double Horizon = 40;

    // The jump fades fastest at first, so pillars lie at squares: days apart at the start, and months apart after five years.
    private static readonly ChainSteps Steps = new(
        HiddenChain.Standard,
        [.. Enumerable.Range(1, Pillars).Select(pillar => Horizon * pillar * pillar / (Pillars * Pillars))]);

    private readonly CreditCurve _curve;

    // For each state that the chain may start in, this is the name's probability of surviving to each pillar.
    private readonly double[][] _survivalByState;

    // These are the pillars of the curve and of the jump together.
    private readonly double[] _times;

    public ContagionJump(CreditCurve curve, double steepness)
    {
        var states = HiddenChain.Standard.States;
        var survival = Steps.Fit(ChainName.Of(curve, steepness), Pillars).Survival;
        double[] From(int state)
        {
            var distribution = new double[states];
            var byPillar = new double[Pillars];
            distribution[state] = 1;
            for (var step = 0; step < Pillars; step++)
            {
                Steps.Advance(distribution, step, survival.AsSpan(step * states, states));
                byPillar[step] = TensorPrimitives.Sum<double>(distribution);
            }

            return byPillar;
        }

        _curve = curve;
        _times = [.. Steps.Times.Union(curve.Times).Order()];
        _survivalByState = [.. Enumerable.Range(0, states).Select(From)];
    }

    /// <summary>
    /// The curve that the name's fitted intensities give once the prior is updated by Bayes' rule for some defaults.
    /// </summary>
    public CreditCurve CurveAfterDefaults(IEnumerable<double> steepnessOfDefaulters)
    {
        var chain = HiddenChain.Standard;
        double[] posterior = [.. chain.Prior];
        foreach (var ofDefaulter in steepnessOfDefaulters)
        {
            TensorPrimitives.Multiply<double>(posterior, StateDependence.Shape(chain, ofDefaulter), posterior);
        }

        var survival = new double[Pillars];
        var total = posterior.Sum();
        for (var state = 0; state < posterior.Length; state++)
        {
            TensorPrimitives.MultiplyAdd<double>(_survivalByState[state], posterior[state] / total, survival, survival);
        }

        // Once the survival has underflowed, the jump has long faded.
        var extraHazardRates = new double[Pillars];
        for (var step = 0; step < Pillars && double.IsNormal(survival[step]); step++)
        {
            var start = step == 0 ? 0 : Steps.Times[step - 1];
            var hazard = -Math.Log(survival[step] / (step == 0 ? 1 : survival[step - 1]));
            extraHazardRates[step] = (hazard - _curve.Hazards.Integral(start, Steps.Times[step])) / (Steps.Times[step] - start);
        }

        var hazardRates = new double[_times.Length];
        for (int piece = 0, step = 0; piece < _times.Length; piece++)
        {
            step += step < Pillars - 1 && Steps.Times[step] < _times[piece] ? 1 : 0;
            hazardRates[piece] = Math.Max(_curve.HazardRate(_times[piece]) + extraHazardRates[step], 0);
        }

        return new(_curve.Today, _times, hazardRates, _curve.Recovery);
    }
}
