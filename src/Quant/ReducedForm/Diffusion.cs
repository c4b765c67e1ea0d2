namespace RiskPipeline.Quant.ReducedForm;

/// <summary>One state variable of the pricing equation (Kolman, 2017, Theorem III.2.1).</summary>
public abstract record Diffusion
{
    /// <summary>Today's state.</summary>
    public abstract double Origin { get; }

    /// <summary>The part of <see cref="Rate"/> that discounts: 1 − R under recovery of market value, and 0 for a share.</summary>
    public double DiscountShare { get; init; } = 1;

    public IReadOnlyList<Jumps> Jumps { get; init; } = [];

    /// <summary>Without the compensation of jumps.</summary>
    public abstract double Drift(double state);

    public abstract double LocalVolatility(double state);

    /// <summary>The short rate, or the default intensity, in a state.</summary>
    public virtual double Rate(double state) => state;

    /// <summary>The states that matter up to a horizon.</summary>
    public abstract (double Low, double High) Range(double horizon);
}
