using RiskPipeline.Quant;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Rates;

/// <summary>Fits a currency's discount curve, and the curve of each of its rates, under the swap market's conventions.</summary>
/// <param name="todaysFixing">Finds a term rate's fixing of the day, if it is published.</param>
internal sealed class RateCurveFitter(
    DateOnly today, CurrencyQuotes quotes, MarketConventions conventions, Func<NamedRate, double?> todaysFixing)
{
    private const int MaxIterations = 50;
    private const double SettledForwardChange = 1e-12;

    /// <summary>The pillars on which the fitted curves rest.</summary>
    public HashSet<Pillar> Used { get; } = [];

    /// <summary>Says where one curve stands in for another.</summary>
    public List<Caveat> Caveats { get; } = [];

    /// <summary>
    /// The zero rates if there are any. Otherwise the overnight rate's curve as far as it is quoted, and then the forwards of
    /// the main swap curve.
    /// </summary>
    public RateCurve Discount()
    {
        if (quotes.Discounting is not { } discounting)
        {
            Used.UnionWith(quotes.ZeroRates);
            return new(RateCurves.FromZeroRates(today, quotes.ZeroRates.ConvertAll(pillar => pillar.Quote)));
        }

        if (discounting != quotes.Overnight)
        {
            return new(Fit(Outright(discounting), discount: null));
        }

        var reach = discounting.Pillars.Max(pillar => pillar.Maturity);
        var curve = discounting.Bases.Count == 0 ? Fit(discounting, discount: null) : Jointly(discounting);
        return quotes.Main?.Reach > reach
            ? new(curve.ContinuedBy(Fit(Outright(quotes.Main), discount: null)), OwnYears: today.YearsUntil(reach))
            : new(curve);
    }

    /// <summary>The curve of the rate with a label, such as 3M. If it has no quotes, the nearest curve stands in.</summary>
    /// <param name="curveOf">Gives the curve of another label.</param>
    public RateCurve Projection(string currency, string label, RateCurve discount, Func<string, RateCurve> curveOf)
    {
        if (quotes.Curves.GetValueOrDefault(label) is { } own)
        {
            var isDiscountCurve = own == quotes.Discounting && (own == quotes.Overnight || own.Bases.Count == 0);
            return isDiscountCurve ? discount : new(Fit(own, discount.Curve, other => curveOf(other.Curve).Curve));
        }

        // A user who supplies zero rates means that one curve to serve every rate, so no caveat applies.
        if (quotes.ZeroRates.Count > 0)
        {
            return discount;
        }

        var wanted = conventions.Rate(label, currency) ?? conventions.Usual(currency, months: 0);
        var nearestTerm = quotes.Curves.Values.Where(curve => !curve.Rate.IsOvernight && curve.Outrights.Count > 0)
            .MinBy(curve => (Math.Abs(curve.Rate.Months - wanted.Months), curve.Rate.Curve));
        if (wanted.IsOvernight || nearestTerm is null)
        {
            var (missing, other) = wanted.IsOvernight ? (QuoteKind.OisRate, "swap") : (QuoteKind.SwapRate, "OIS");
            Caveats.Add(new(Status.Repaired, $"{currency} has no {missing}, so {wanted} is projected on its {other} curve"));
            return new(discount.Curve);
        }

        // Only a curve that rests on no other is borrowed, because the other might be the one that is asked for.
        Caveats.Add(new(
            Status.Repaired,
            $"{wanted} is projected on the curve of {nearestTerm.Rate}, without a tenor basis: "
            + $"quote a {QuoteKind.SwapRate} or a {QuoteKind.TenorBasis} with the floating {label}"));
        return nearestTerm.Bases.Count == 0 ? curveOf(nearestTerm.Rate.Curve) : new(Fit(Outright(nearestTerm), discount.Curve));
    }

    private static RateQuotes Outright(RateQuotes curve) => curve with { Bases = [] };

    /// <summary>
    /// Fits an overnight curve that is quoted as a basis to term rates, whose own curves are discounted on it. Each is fitted
    /// in turn until neither moves.
    /// </summary>
    private DiscountCurve Jointly(RateQuotes overnight)
    {
        DiscountCurve? discount = null;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var terms = overnight.Bases.Select(basis => basis.Other.Curve).Distinct()
                .ToDictionary(label => label, label => Fit(Outright(quotes.Curves[label]), discount));
            var next = Fit(overnight, discount: null, other => terms[other.Curve]);
            var change = discount?.Plus(next, multiple: -1).ForwardRates.Max(Math.Abs);
            if (change < SettledForwardChange)
            {
                return next;
            }

            discount = next;
        }

        throw new CalibrationException(
            $"the curves of {overnight.Rate} and of the rates that it is quoted against do not settle");
    }

    /// <param name="discount">The discount curve, or null if the fitted curve discounts.</param>
    /// <param name="projectionOf">Gives the curve of a basis swap's other rate.</param>
    private DiscountCurve Fit(RateQuotes curve, DiscountCurve? discount, Func<NamedRate, DiscountCurve>? projectionOf = null)
    {
        var instruments = new RateInstruments(today, IndexOf(curve), discount) { TodaysFixing = todaysFixing(curve.Rate) };
        var choice = new PillarChoice();
        var others = curve.Outrights.FindAll(pillar => !IsDeposit(pillar));
        var firstOtherEnd = others.Select(pillar => pillar.Maturity).DefaultIfEmpty(DateOnly.MaxValue).Min();
        var preferredFirst = others.OrderBy(pillar => pillar.Quote.Kind == QuoteKind.FraRate)
            .Concat(curve.Outrights.Where(pillar => IsDeposit(pillar) && pillar.Maturity < firstOtherEnd));
        foreach (var pillar in preferredFirst)
        {
            choice.Offer(pillar, Instrument(instruments, pillar.Quote));
        }

        // Beyond the outright quotes it is the basis that is interpolated, so that the curve follows the other rate's shape.
        var shape = curve.Bases is [var first, ..] ? projectionOf!(first.Other) : null;
        if (shape is not null && choice.End is { } end)
        {
            shape = new DiscountCurve(today, [today.YearsUntil(end)], [0]).ContinuedBy(shape);
        }

        foreach (var (pillar, other, isOnOwnLeg) in curve.Bases)
        {
            var projection = projectionOf!(other);
            var fixing = todaysFixing(other);
            var spread = pillar.Quote.Value / 1e4;
            choice.Offer(pillar, instruments.BasisSwap(
                pillar.Quote.Key.Tenor!.Value,
                isOnOwnLeg ? spread : 0,
                conventions.Index(other),
                isOnOwnLeg ? 0 : spread,
                new(projection, projection, _ => fixing)));
        }

        Used.UnionWith(choice.Pillars);
        return choice.Fit(today, shape);
    }

    private static bool IsDeposit(Pillar pillar) => pillar.Quote.Kind == QuoteKind.DepositRate;

    private static CurveInstrument Instrument(RateInstruments instruments, Quote quote)
    {
        var tenor = quote.Key.Tenor!.Value;
        var rate = quote.Value / 100;
        return quote.Kind switch
        {
            var kind when kind == QuoteKind.ZeroRate => instruments.ZeroRate(tenor, rate),
            var kind when kind == QuoteKind.DepositRate => instruments.Deposit(tenor, rate),
            var kind when kind == QuoteKind.FraRate => instruments.Fra(tenor, rate),
            _ => instruments.Swap(tenor, rate),
        };
    }

    private RateIndex IndexOf(RateQuotes curve)
    {
        var rate = curve.Rate;
        var needsConventions = curve.Pillars.Any(pillar => pillar.Quote.Kind != QuoteKind.ZeroRate);
        if (needsConventions && (rate.IsAssumed || !rate.IsKnown))
        {
            throw new UnusableInputException(
                $"the conventions of {rate} are not known: add its rate to the conventions table, or give zero rates");
        }

        return conventions.Index(rate);
    }
}
