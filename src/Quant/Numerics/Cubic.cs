namespace RiskPipeline.Quant.Numerics;

/// <summary>Hermite's cubic on [0, 1]: one cell of an evenly spaced table, which needs no search to be found.</summary>
internal readonly struct Cubic(double start, double end, double startSlope, double endSlope)
{
    private readonly double _second = 3 * (end - start) - 2 * startSlope - endSlope;
    private readonly double _third = 2 * (start - end) + startSlope + endSlope;
    private readonly double _value = start;
    private readonly double _slope = startSlope;

    public double At(double t) => _value + t * (_slope + t * (_second + t * _third));

    public double Slope(double t) => _slope + t * (2 * _second + 3 * t * _third);
}
