using System.Numerics.Tensors;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.ReducedForm;

/// <summary>A stochastic default intensity.</summary>
public abstract record DefaultIntensity : Diffusion
{
    private const int Nodes = 40;
    private const double StepsPerYear = 8;
    private const int FewestSteps = 16;

    /// <summary>The logs of today's intensity, the speed, the level and the volatility: the unknowns of a fit.</summary>
    internal abstract double[] LogParameters { get; }

    /// <summary>Survival up to a horizon, from one matrix exponential and its repeated products.</summary>
    public virtual SurvivalCurve Curve(double horizon)
    {
        var grid = new FactorGrid(this, horizon, Nodes);
        var steps = Math.Max((int)Math.Ceiling(horizon * StepsPerYear), FewestSteps);
        var (step, alive, cells) = (horizon / steps, grid.Today, new Cubic[steps]);
        var (survival, slope, move) = (1.0, -step * grid.Killed(alive), grid.Step(step).Transposed());
        for (var i = 0; i < steps; i++)
        {
            alive = move * alive;
            var (next, nextSlope) = (TensorPrimitives.Sum<double>(alive), -step * grid.Killed(alive));
            (cells[i], survival, slope) = (new(survival, next, slope, nextSlope), next, nextSlope);
        }

        int Cell(double time) => Math.Min((int)(time / step), steps - 1);
        return new(
            horizon,
            time => cells[Cell(time)].At(time / step - Cell(time)),
            time => -cells[Cell(time)].Slope(time / step - Cell(time)) / step);
    }

    internal abstract DefaultIntensity With(double[] logParameters);
}
