using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// The intensities of the names that the market observes. Each table has a row for each name, and a column for each state.
/// </summary>
internal sealed class ChainNames
{
    // A default in a state without intensity is all but impossible.
    private const double MinProbability = 1e-100;

    private readonly ChainSteps _chain;
    private readonly int _steps;

    /// <param name="keptAlive">The parties among the names, whose survival is in the weight of a path.</param>
    public ChainNames(
        IReadOnlyList<string> ids,
        ContagionCredit model,
        IReadOnlySet<string> keptAlive,
        ChainSteps chain,
        int steps,
        Tabulation tabulation)
    {
        _chain = chain;
        _steps = steps;
        Ids = ids;
        KeptAlive = keptAlive;
        var fits = ids.Select(id => tabulation.Share(
            $"intensity on the chain {id}",
            () => Tabulate(model.Names[id], tabulation),
            [model.Names[id], model.Chain, steps])).ToList();
        Fits = fits.ConvertAll(fit => fit.Intensity);

        var none = new double[steps * chain.States];
        ParameterTable Table(Func<Rows, double[]> row) => tabulation.Parameters.Add(
            ParameterRoles.Model, [.. fits.Zip(ids, (fit, id) => keptAlive.Contains(id) ? none : row(fit))], chain.States, ids);

        Hazards = Table(fit => fit.Hazards);
        LogDefaultProbabilities = Table(fit => fit.LogDefaultProbabilities);
        MarginPeriodDefaults = tabulation.MarginPeriod > 0 ? Table(fit => fit.MarginPeriodDefaults) : null;
    }

    public IReadOnlyList<string> Ids { get; }

    public IReadOnlySet<string> KeptAlive { get; }

    /// <summary>Each name's intensity until the time that follows the last step.</summary>
    public IReadOnlyList<StepIntensity> Fits { get; }

    /// <summary>The integral of the intensity since the step before.</summary>
    public ParameterTable Hazards { get; }

    /// <summary>The logarithm of the probability of a default since the step before.</summary>
    public ParameterTable LogDefaultProbabilities { get; }

    /// <summary>The probability of a default within the margin period of risk, or null if there is none.</summary>
    public ParameterTable? MarginPeriodDefaults { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Rows Tabulate(ChainName name, Tabulation tabulation)
    {
        var states = _chain.States;
        var fit = _chain.Fit(name, _steps + 1);
        var length = _steps * states;
        var logDefaults = new double[length];
        var inMarginPeriod = new double[length];
        for (var step = 0; step < _steps; step++)
        {
            var fractionOfNextStep = tabulation.MarginPeriod / tabulation.Grid.Elapsed(step + 1);
            for (var entry = step * states; entry < (step + 1) * states; entry++)
            {
                logDefaults[entry] = Math.Max(1 - fit.Survival[entry], MinProbability);
                inMarginPeriod[entry] = fractionOfNextStep * fit.Hazards[entry + states];
            }
        }

        TensorPrimitives.Log<double>(logDefaults, logDefaults);
        SimdMath.ExpOfMultiple(-1, inMarginPeriod, inMarginPeriod);
        TensorPrimitives.Subtract<double>(1, inMarginPeriod, inMarginPeriod);
        return new(fit, fit.Hazards[..length], logDefaults, inMarginPeriod);
    }

    private sealed record Rows(
        StepIntensity Intensity, double[] Hazards, double[] LogDefaultProbabilities, double[] MarginPeriodDefaults);
}
