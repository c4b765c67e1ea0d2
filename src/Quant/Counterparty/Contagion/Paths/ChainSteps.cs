using System.Runtime.CompilerServices;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>A name's intensity on some <see cref="ChainSteps"/>. Arrays run over the steps, and then over the states.</summary>
/// <param name="Levels">The integral of the intensity's level over each step.</param>
/// <param name="Hazards">The integral of the intensity.</param>
/// <param name="Survival">The probability of surviving the step.</param>
/// <param name="Distributions">The distribution of the state at the step's end, given that the name is alive.</param>
internal sealed record StepIntensity(double[] Levels, double[] Hazards, double[] Survival, double[] Distributions);

/// <summary>
/// The hidden chain over the steps between some times. As on the paths, it makes half a step's move, stays there while names may
/// default, and makes the other half.
/// </summary>
internal sealed class ChainSteps
{
    private const int MaxIterations = 100;

    private readonly HiddenChain _chain;
    private readonly double[][] _transposed;

    /// <param name="times">The end of each step. The first starts today.</param>
    public ChainSteps(HiddenChain chain, double[] times)
    {
        _chain = chain;
        Times = times;
        HalfTransitions = [.. times.Prepend(0).Zip(times, (start, end) => chain.Transitions((end - start) / 2))];
        _transposed = Array.ConvertAll(HalfTransitions, matrix => new Dense(States, States, matrix).Transposed().Entries);
    }

    public double[] Times { get; }

    /// <summary>The chain's transition matrix over half of each step, in row-major order.</summary>
    public double[][] HalfTransitions { get; }

    public int States => _chain.States;

    /// <summary>Fits a name's level in each of the first steps, so that its survival is its curve's at the end of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepIntensity Fit(ChainName name, int steps)
    {
        var states = States;
        var fit = new StepIntensity(
            new double[steps], new double[steps * states], new double[steps * states], new double[steps * states]);
        Span<double> shape = [.. name.Shape];
        Span<double> middle = stackalloc double[states];
        Span<double> distribution = [.. _chain.Prior];
        var hazardSoFar = 0.0;
        for (var step = 0; step < steps; step++)
        {
            var hazard = name.Curve.CumulativeHazard(Times[step]) - hazardSoFar;
            var survival = fit.Survival.AsSpan(step * states, states);
            hazardSoFar += hazard;
            MatrixExponential.Multiply(distribution, HalfTransitions[step], middle);
            fit.Levels[step] = SolveLevel(middle, shape, hazard, survival);
            var growth = Math.Exp(hazard);
            for (var state = 0; state < states; state++)
            {
                fit.Hazards[step * states + state] = fit.Levels[step] * shape[state];
                middle[state] *= survival[state] * growth;
            }

            distribution = fit.Distributions.AsSpan(step * states, states);
            MatrixExponential.Multiply(middle, HalfTransitions[step], distribution);
        }

        return fit;
    }

    /// <summary>Moves a distribution over a step, and keeps the part in which some names survive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<double> distribution, int step, ReadOnlySpan<double> survival)
    {
        Span<double> middle = stackalloc double[distribution.Length];
        MatrixExponential.Multiply(distribution, HalfTransitions[step], middle);
        for (var state = 0; state < middle.Length; state++)
        {
            middle[state] *= survival[state];
        }

        MatrixExponential.Multiply(middle, HalfTransitions[step], distribution);
    }

    /// <summary>Today's value of 1 paid in the middle of the step that follows each one.</summary>
    public double[] DiscountFactors(DiscountCurve rates) =>
        [.. Times.Zip(Times.Skip(1), (start, end) => rates.DiscountFactor((start + end) / 2))];

    /// <summary>
    /// Today's worth of a CDS with continuous premiums, at the end of each step and in each state, if its name is alive.
    /// </summary>
    /// <param name="terms">Gives what a default pays, and the yearly premium, in the step that follows a given one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Values(
        StepIntensity name, int steps, double[] discountFactors, Func<int, (double OnDefault, double Premium)> terms)
    {
        const double SmallHazard = 1e-5;
        var states = States;
        var values = new double[(steps + 1) * states];
        Span<double> middle = stackalloc double[states];
        for (var step = steps - 1; step >= 0; step--)
        {
            var next = step + 1;
            var (onDefault, premium) = terms(step);
            var wholePremium = premium * (Times[next] - Times[step]);
            MatrixExponential.Multiply(values.AsSpan(next * states, states), _transposed[next], middle);
            for (var state = 0; state < states; state++)
            {
                var hazard = name.Hazards[next * states + state];
                var survival = name.Survival[next * states + state];
                var fractionAlive = hazard < SmallHazard ? 1 - hazard / 2 : (1 - survival) / hazard;
                middle[state] = survival * middle[state]
                    + discountFactors[step] * (onDefault * (1 - survival) - wholePremium * fractionAlive);
            }

            MatrixExponential.Multiply(middle, _transposed[next], values.AsSpan(step * states, states));
        }

        return values;
    }

    /// <summary>The two legs of a CDS to the last time, at the end of each earlier step and in each state.</summary>
    public (double[] Protection, double[] Annuity) Legs(ChainName name, DiscountCurve rates)
    {
        var fit = Fit(name, Times.Length);
        var discountFactors = DiscountFactors(rates);
        var steps = Times.Length - 1;
        return (Values(fit, steps, discountFactors, _ => (1, 0)), Values(fit, steps, discountFactors, _ => (0, -1)));
    }

    // Solves Σ distribution × exp(−level × shape) = exp(−hazard) by Newton's method. The logarithm of the left side is convex,
    // so the level rises to its root from 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SolveLevel(
        ReadOnlySpan<double> distribution, ReadOnlySpan<double> shape, double hazard, Span<double> survival)
    {
        const double RelativeTolerance = 1e-12, Rounding = 2e-15;
        var mass = 0.0;
        foreach (var probability in distribution)
        {
            mass += probability;
        }

        Span<double> weightedShape = stackalloc double[shape.Length];
        for (var state = 0; state < shape.Length; state++)
        {
            weightedShape[state] = distribution[state] * shape[state];
        }

        var level = 0.0;
        survival.Fill(1);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var alive = SimdMath.Dot(distribution, survival);
            var shortfall = iteration == 0 ? hazard : hazard + Math.Log(alive / mass);
            if (Math.Abs(shortfall) <= RelativeTolerance * hazard + Rounding)
            {
                return level;
            }

            level += shortfall * alive / SimdMath.Dot(weightedShape, survival);
            SimdMath.ExpOfMultiple(-level, shape, survival);
        }

        throw new CalibrationException("no intensity on the hidden chain gives a name's survival");
    }
}
