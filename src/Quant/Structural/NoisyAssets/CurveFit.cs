using RiskPipeline.Quant.Numerics;
using static System.FormattableString;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>
/// A firm whose law is known from the filter, fitted to a CDS curve and a market cap. The volatility reprices the quote nearest
/// to five years, the doubt that nearest to one, and the payout that nearest to ten. A tilt takes up what is left.
/// </summary>
/// <param name="Filtered">The law before the CDS curve is heard.</param>
/// <param name="Doubt">The probability that the filter is wrong, and that only the law's mean is known.</param>
/// <param name="Quotes">By rising maturity.</param>
/// <param name="Spreads">The model's, for each quote.</param>
public sealed record CurveFit(
    Firm Firm, GridLaw Filtered, double Doubt, CdsTilt? Tilt, IReadOnlyList<CdsPoint> Quotes, IReadOnlyList<double> Spreads)
{
    private const double MostDoubt = 0.5;
    private const double LeastPayout = 1e-5;

    /// <summary>No payout may carry the mean to the barrier in fewer years.</summary>
    private const double ShortestDecline = 8;

    /// <summary>The model's curve has one hump, so longer quotes would only spoil the fit of the liquid ones.</summary>
    private const double LongestFitted = 11;

    /// <exception cref="CalibrationException">No volatility reprices the benchmark quote.</exception>
    public static CurveFit Calibrate(GridLaw filtered, FirmQuotes quotes, FirmSettings settings)
    {
        var (benchmark, curve, loss) = (CdsPoint.Benchmark(quotes.Cds), CdsPoint.Curve(quotes.Cds), settings.LossGivenDefault);
        var fitted = Array.FindAll(curve, quote => quote.Years <= Math.Max(LongestFitted, benchmark.Years));
        var shape = new Shape(filtered, quotes.Rate, loss, fitted, benchmark);
        var (firm, doubt) = shape.AtPayout(shape.Payout() ?? settings.Payout);

        var law = Doubted(filtered, doubt);
        var tilt = fitted.Length > 1 ? CdsTilt.Fit(firm, law, settings, fitted).Tilt : null;
        var model = ImpliedVolatility.Refit(new(firm, tilt?.Apply(law) ?? law), benchmark, loss);
        var legs = new FirmCds(model.Firm, loss).Legs(curve.Select(quote => quote.Years), model.Masses.Distances);
        firm = model.Firm.WithBarrier(model.BarrierFor(quotes.MarketCap));
        return new(firm, filtered, doubt, tilt, curve, legs.ConvertAll(leg => leg.Spread(model.Masses)));
    }

    public NoisyFirm Model() => new(Firm, Tilt?.Apply(Doubted(Filtered, Doubt)) ?? Doubted(Filtered, Doubt));

    /// <summary>The quote that is repriced worst, and by how much, as a decimal spread.</summary>
    public (CdsPoint Quote, double Error) Worst() =>
        Quotes.Zip(Spreads, (quote, spread) => (quote, Error: Math.Abs(spread - quote.Spread))).MaxBy(each => each.Error);

    public string DescribeWorst() => Invariant($"the structural model misses {Worst().Quote.Describe()} by ")
        + Invariant($"{1e4 * CdsPoint.ToMarket(Worst().Error):0.#} bp");

    private static DensityLaw Doubted(GridLaw law, double doubt) => doubt > 0 ? new MixedLaw(law, Vague(law), doubt) : law;

    /// <summary>About the widest image-normal law of the same mean. Its default intensity starts flat, as markets' do.</summary>
    private static ImageNormalLaw Vague(GridLaw law) => new(0.08 * law.Mean, 0.8 * law.Mean);

    /// <summary>The three parameters of the curve's shape. One that would pass its bound stays there.</summary>
    private sealed class Shape(GridLaw law, double rate, double loss, CdsPoint[] curve, CdsPoint benchmark)
    {
        private readonly CdsPoint? _short = Nearest(1, curve.Where(quote => quote.Years < benchmark.Years));
        private readonly CdsPoint? _long = Nearest(10, curve.Where(quote => quote.Years > benchmark.Years));

        public double? Payout()
        {
            if (_long is null)
            {
                return null;
            }

            double Excess(double payout)
            {
                var (firm, doubt) = AtPayout(payout);
                return Spread(firm, doubt, _long) - _long.Spread;
            }

            var highest = Math.Max(rate, LeastPayout) + law.Mean / ShortestDecline;
            return Root.Between(Excess, LeastPayout, highest, 1e-10) ?? (Excess(highest) < 0 ? highest : LeastPayout);
        }

        public (Firm Firm, double Doubt) AtPayout(double payout)
        {
            Firm At(double volatility) => new(1, rate, payout, volatility);
            double Benchmark(Firm firm) => Spread(firm, DoubtAt(firm), benchmark);
            var fitted = At(ImpliedVolatility.Solve(benchmark, volatility => Benchmark(At(volatility)), guess: 0.3 * law.Mean));
            return (fitted, DoubtAt(fitted));
        }

        private static CdsPoint? Nearest(double years, IEnumerable<CdsPoint> quotes) =>
            quotes.MinBy(quote => Math.Abs(quote.Years - years));

        private double DoubtAt(Firm firm)
        {
            if (_short is null)
            {
                return 0;
            }

            double Value((double Protection, double Annuity) legs) => legs.Protection - _short.Spread * legs.Annuity;
            var (trusted, vague) = (Value(Legs(firm, law, _short)), Value(Legs(firm, Vague(law), _short)));
            return trusted >= 0 ? 0 : vague <= 0 ? MostDoubt : Math.Min(trusted / (trusted - vague), MostDoubt);
        }

        private double Spread(Firm firm, double doubt, CdsPoint quote)
        {
            var (trusted, vague) = (Legs(firm, law, quote), doubt > 0 ? Legs(firm, Vague(law), quote) : default);
            return double.Lerp(trusted.Protection, vague.Protection, doubt) / double.Lerp(trusted.Annuity, vague.Annuity, doubt);
        }

        private (double Protection, double Annuity) Legs(Firm firm, DensityLaw part, CdsPoint quote)
        {
            // The law's own panels will do for a search whose result is refitted.
            var masses = part.On(Mesh.Coarsest);
            var legs = new FirmCds(firm, loss).Legs([quote.Years], masses.Distances)[0];
            return (masses.Integrate(legs.Protection), masses.Integrate(legs.Annuity));
        }
    }
}
