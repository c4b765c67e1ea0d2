using System.Numerics.Tensors;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>How finely a name's tables resolve its state and the life of its CDS.</summary>
/// <param name="Pasts">The number of nodes of its cumulative intensity.</param>
/// <param name="Levels">The number of nodes of its CIR process.</param>
/// <param name="Horizons">The number of later times at which its survival is computed.</param>
internal sealed record Resolution(int Pasts, int Levels, int Horizons);

/// <summary>One name's CIR++ intensity on a time grid, and its survival given the common factor.</summary>
internal sealed class CirName
{
    // These are the columns of the process's terms for one step. Each is followed by the rest of its group.

    /// <summary>The slope and the intercept, in the level before, of the mean of the next level.</summary>
    public const int Mean = 0;

    /// <summary>The slope and the intercept, in the level before, of the variance of the next level.</summary>
    public const int Variance = 2;

    /// <summary>The slope and the intercept of the cumulative intensity in the integral of the level.</summary>
    public const int CumulativeIntensity = 4;

    /// <summary>The slope and the intercept of the intensity in the level.</summary>
    public const int Intensity = 6;

    /// <summary>The slope and the intercept, in the level, of its variance over the margin period of risk.</summary>
    public const int MarginPeriodVariance = 8;

    public const int PastAxis = 10;
    public const int LevelAxis = PastAxis + StateAxis.Width;
    public const int ProcessWidth = LevelAxis + StateAxis.Width;

    // A CDS's value saturates as its intensity passes about the inverse of this many years. Given a low factor it does so sooner.
    private const double HalfDuration = 2;
    private const double SaturationInStdDevs = 10;

    public CirName(FactorName name, CommonFactor factor, Resolution resolution, int steps, Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        var (process, _, _) = name.Credit;
        var block = resolution.Pasts * factor.Count;
        Name = name;
        Factor = factor;
        Resolution = resolution;
        Axes = new (StateAxis, StateAxis)[steps];
        HazardMultiples = new double[steps * block];
        SurvivalTerms = new double[steps * 2 * block];
        var terms = new List<double>(steps * ProcessWidth);
        for (var step = 0; step < steps; step++)
        {
            var time = grid.Times[step];
            var moments = process.Moments(time);
            var shift = name.Credit.Shift(time);
            var saturation = 1 / (HalfDuration + 1 / (moments.Mean + SaturationInStdDevs * Math.Sqrt(moments.Variance)));
            var past = new StateAxis(
                resolution.Pasts, shift, moments.IntegralMean, moments.IntegralVariance, shift + moments.IntegralMean);
            var level = new StateAxis(resolution.Levels, floor: 0, moments.Mean, moments.Variance, saturation);
            Axes[step] = (past, level);

            // The mean and the variance of a CIR process are linear in the level that it starts from.
            var decay = Math.Exp(-process.Speed * grid.Elapsed(step));
            var variance = process.Volatility * process.Volatility * process.Duration(grid.Elapsed(step));
            terms.AddRange(decay, process.Level * (1 - decay), variance * decay, variance * process.Level * (1 - decay) / 2);
            terms.AddRange(1, shift, 1, name.Credit.Hazard(time) - process.Forward(time));
            terms.AddRange(process.Volatility * process.Volatility * tabulation.MarginPeriod, 0);
            terms.AddRange(past.Terms);
            terms.AddRange(level.Terms);
            WriteSurvivalTerms(
                past, HazardMultiples.AsSpan(step * block, block), SurvivalTerms.AsSpan(step * 2 * block, 2 * block));
        }

        ProcessTerms = [.. terms];
    }

    public FactorName Name { get; }

    public CommonFactor Factor { get; }

    public Resolution Resolution { get; }

    /// <summary>The axes of its cumulative intensity and of its CIR process, by step.</summary>
    public (StateAxis Past, StateAxis Level)[] Axes { get; }

    public double[] ProcessTerms { get; }

    /// <summary>
    /// Its hazard rate per unit of intensity, by step, node of the cumulative intensity Λ and node of the factor.
    /// </summary>
    public double[] HazardMultiples { get; }

    /// <summary>
    /// By step, the polynomial in Λ's variable of ln(survival) / Λ at each node of the factor, and then that of the multiples.
    /// </summary>
    public double[] SurvivalTerms { get; }

    private void WriteSurvivalTerms(StateAxis past, Span<double> multiples, Span<double> terms)
    {
        foreach (var (index, cumulative) in past.Nodes.Index())
        {
            var logSurvival = terms.Slice(index * Factor.Count, Factor.Count);
            Factor.AddSurvival(Name, cumulative, multiple: 1, logSurvival);
            TensorPrimitives.Log(logSurvival, logSurvival);
            TensorPrimitives.Divide(logSurvival, cumulative, logSurvival);
            Factor.WriteHazardMultiples(Name, cumulative, multiples.Slice(index * Factor.Count, Factor.Count));
        }

        multiples.CopyTo(terms[multiples.Length..]);
        past.ToCoefficients(terms[..multiples.Length]);
        past.ToCoefficients(terms[multiples.Length..]);
    }
}
