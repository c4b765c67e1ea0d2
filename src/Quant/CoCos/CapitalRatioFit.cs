using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// The parameters of a bank's capital-ratio regression that the user gives. A null intercept or slope is fitted.
/// </summary>
internal sealed record CapitalRatioSettings
{
    public double? Intercept { get; init; }

    public double? Slope { get; init; }

    /// <summary>The standard deviation of a report's log ratio around the regression line. If it is null, 0.01 is used.</summary>
    public double? Noise { get; init; }
}

/// <summary>The regression of a bank's log capital ratio on the log of its book equity over assets.</summary>
/// <param name="ResidualStdDev">
/// The standard deviation of the residuals, to compare with the model's noise. It is null unless there are more reports than
/// fitted parameters.
/// </param>
internal sealed record CapitalRatioFit(CapitalRatioModel Model, double? ResidualStdDev)
{
    private const double DefaultNoise = 0.01;

    /// <summary>
    /// The ridge penalty on a slope other than 1, at which the ratio is proportional to equity. It is the square of a report's
    /// usual scatter, 3%, over the slope's prior standard deviation, 0.25.
    /// </summary>
    private const double SlopePenalty = 0.0144;

    private const double MinSlope = 0.5, MaxSlope = 2;

    // A report's weight is 0 until its successor is due, rises to 1 at the peak age, and is back at 0 at the maximum age.
    private const double NewsYears = 0.3, PeakYears = 1, MaxYears = 4;

    /// <summary>The oldest report has at least this weight, so that it fixes the intercept while all are still news.</summary>
    private const double MinWeight = 1e-6;

    /// <summary>The weighted geometric mean of the reported ratios, or null if there are none.</summary>
    public double? UsualRatio { get; init; }

    /// <summary>The dates of reports whose ratio or book equity is not positive, and so has no logarithm.</summary>
    public IReadOnlyList<DateOnly> LeftOut { get; init; } = [];

    /// <summary>The ordinary least squares of Rösler (2015), section 5.3.1.</summary>
    public static CapitalRatioFit LeastSquares(IEnumerable<CapitalReport> reports)
    {
        List<Point> points = [.. reports.Select(report => Point.Of(report, weight: 1))];
        return WithSlope(points, RidgeSlope(points, Mean(points), penalty: 0), new());
    }

    /// <summary>
    /// The line that a bank's history identifies. Weights depend on age alone and start at 0, so a new report is news about the
    /// assets, and enters the line too slowly to move a price on any one day.
    /// </summary>
    /// <exception cref="CalibrationException">No report is usable, and the settings give no intercept.</exception>
    public static CapitalRatioFit Calibrate(IEnumerable<CapitalReport> reports, CapitalRatioSettings settings, DateOnly today)
    {
        static bool IsUsable(CapitalReport report) => report.CapitalRatio > 0 && report.Book.EquityRatio() > 0;
        var all = reports.OrderBy(report => report.Date).ToList();
        var recent = all.FindAll(report => report.Date.YearsUntil(today) < MaxYears);
        var usable = recent.Exists(IsUsable) ? recent.FindAll(IsUsable) : [.. all.Where(IsUsable).TakeLast(1)];
        if (usable.Count == 0)
        {
            return settings.Intercept is { } intercept
                ? new(new(intercept, settings.Slope ?? 1, settings.Noise ?? DefaultNoise), null)
                : throw new CalibrationException(
                    "the capital-ratio regression needs a report with total assets, a smaller total debt and a positive "
                    + "capital ratio: supply one, or capital_ratio_intercept and capital_ratio_slope");
        }

        var points = usable
            .Select((report, i) => Point.Of(report, Weight(report.Date.YearsUntil(today)) + (i == 0 ? MinWeight : 0)))
            .Where(point => point.Weight > 0)
            .ToList();
        var slope = settings switch
        {
            { Slope: { } given } => given,
            { Intercept: { } intercept } => RidgeSlope(points, (0, intercept), penalty: 0),
            _ => Math.Clamp(RidgeSlope(points, Mean(points), SlopePenalty), MinSlope, MaxSlope),
        };
        return WithSlope(points, slope, settings) with { LeftOut = [.. recent.Except(usable).Select(report => report.Date)] };
    }

    private static double Weight(double age) =>
        Math.Max(Math.Min((age - NewsYears) / (PeakYears - NewsYears), (MaxYears - age) / (MaxYears - PeakYears)), 0);

    private static (double X, double Y) Mean(List<Point> points)
    {
        var total = points.Sum(point => point.Weight);
        return (points.Sum(point => point.Weight * point.X) / total, points.Sum(point => point.Weight * point.Y) / total);
    }

    /// <summary>The slope of a line through a pivot, drawn toward 1: (Σ w dx dy + penalty) / (Σ w dx² + penalty).</summary>
    private static double RidgeSlope(List<Point> points, (double X, double Y) pivot, double penalty) =>
        (points.Sum(point => point.Weight * (point.X - pivot.X) * (point.Y - pivot.Y)) + penalty)
        / (points.Sum(point => point.Weight * (point.X - pivot.X) * (point.X - pivot.X)) + penalty);

    private static CapitalRatioFit WithSlope(List<Point> points, double slope, CapitalRatioSettings settings)
    {
        var mean = Mean(points);
        var intercept = settings.Intercept ?? mean.Y - slope * mean.X;
        var degreesOfFreedom = points.Count - (settings.Intercept is null ? 1 : 0) - (settings.Slope is null ? 1 : 0);
        var squares = points.Sum(point => Math.Pow(point.Y - intercept - slope * point.X, 2));
        double? residualStdDev = degreesOfFreedom > 0 ? Math.Sqrt(squares / degreesOfFreedom) : null;
        return new(new(intercept, slope, settings.Noise ?? DefaultNoise), residualStdDev) { UsualRatio = Math.Exp(mean.Y) };
    }

    /// <summary>A report as X = ln(book equity / assets) and Y = ln(capital ratio).</summary>
    private readonly record struct Point(double X, double Y, double Weight)
    {
        public static Point Of(CapitalReport report, double weight) =>
            new(Math.Log(report.Book.EquityRatio()), Math.Log(report.CapitalRatio), weight);
    }
}
