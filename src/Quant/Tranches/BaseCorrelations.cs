using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Tranches;

/// <summary>The base correlation at one maturity and detachment, or else the reason why there is none.</summary>
public sealed record CorrelationPillar(DateOnly Maturity, double Detachment, double? Correlation, string? Failure = null);

/// <summary>Gaussian base correlations by maturity and original detachment.</summary>
/// <param name="Ignored">For each quote that played no part, a sentence that names it and says why.</param>
public sealed record BaseCorrelations(IReadOnlyList<CorrelationPillar> Pillars, IReadOnlyList<string> Ignored) : ICorrelationFit
{
    /// <summary>
    /// Takes quoted correlations as they are and implies the rest from prices, junior strikes first. A quote that cannot be
    /// used leaves a failed pillar, which fails only the tranches that need it.
    /// </summary>
    public static BaseCorrelations Fit(
        IEnumerable<TrancheQuote> quotes, CreditPool pool, DiscountCurve rates, CdsConventions? conventions = null) =>
        new BaseCorrelationBootstrap(pool, rates, conventions).Fit(quotes);

    /// <summary>
    /// The correlations of another pool. Each pillar moves to the strike at which, under its own correlation, the base tranche
    /// holds the same share of the pool's expected loss as the index's does.
    /// </summary>
    public BaseCorrelations MappedTo(CreditPool bespoke, CreditPool index, DateOnly today) => this with
    {
        Pillars = [.. Pillars.Select(new ExpectedLossMapping(index, bespoke, today).Move).OfType<CorrelationPillar>()],
    };

    public BaseCorrelations Shifted(double by) =>
        this with { Pillars = [.. Pillars.Select(each => each with { Correlation = each.Correlation + by })] };

    /// <summary>The tranches between the neighbouring pillars of each maturity, and the pillar at each one's top.</summary>
    public IEnumerable<(Tranche Tranche, CorrelationPillar Pillar)> Slices() =>
        from pillar in Pillars
        let below = Pillars.Where(other => other.Maturity == pillar.Maturity).Select(other => other.Detachment)
            .Where(strike => strike < pillar.Detachment - 2 * Tranche.StrikeTolerance).DefaultIfEmpty().Max()
        select (new Tranche(below, pillar.Detachment), pillar);

    /// <summary>Linear in strike, then in maturity, and flat beyond the pillars.</summary>
    /// <exception cref="CalibrationException">There are no pillars, or one that is needed has failed.</exception>
    public (double Correlation, bool Extrapolated) At(DateOnly maturity, double strike)
    {
        if (Pillars.Count == 0)
        {
            throw new CalibrationException(
                string.Join("; ", ["there is no usable tranche or base correlation quote", .. Ignored]));
        }

        return Interpolate(
            Pillars.GroupBy(pillar => pillar.Maturity),
            skew => skew.Key.DayNumber - maturity.DayNumber,
            skew => Interpolate(
                skew,
                pillar => pillar.Detachment - strike,
                pillar => pillar.Correlation is { } correlation
                    ? (correlation, false)
                    : throw new CalibrationException(pillar.Failure ?? "a pillar has no correlation")));
    }

    private static (double Value, bool Extrapolated) Interpolate<T>(
        IEnumerable<T> points, Func<T, double> offset, Func<T, (double Value, bool Extrapolated)> read)
        where T : class
    {
        var below = points.Where(point => offset(point) <= Tranche.StrikeTolerance).MaxBy(offset);
        var above = points.Where(point => offset(point) >= -Tranche.StrikeTolerance).MinBy(offset);
        if (below is null || above is null)
        {
            return (read(below ?? above!).Value, true);
        }

        var (low, high, span) = (read(below), read(above), offset(above) - offset(below));
        var share = span > 0 ? -offset(below) / span : 0;
        return (low.Value + share * (high.Value - low.Value), low.Extrapolated || high.Extrapolated);
    }
}
