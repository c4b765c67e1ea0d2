using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;
using static System.FormattableString;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// A CoCo as it stands today. Conversion is a state, which only a <c>converted_pct</c> quote changes. Such a quote also settles
/// every breach up to its date; a later recovery of the ratio or the price settles none.
/// </summary>
internal sealed class CoCoPosition
{
    private const double ResidualTolerance = 1e-9;

    private readonly Trade _trade;
    private readonly IInputs _inputs;
    private readonly CoCoTerms _terms;
    private readonly List<Quote> _conversions;
    private readonly List<Quote> _readings;
    private readonly List<Quote> _monitoredReadings;

    public CoCoPosition(Trade trade, IInputs inputs)
    {
        _trade = trade;
        _inputs = inputs;
        _terms = new CoCoTerms(trade);
        _conversions = [.. trade.QuoteNames.SelectMany(name => inputs.Series(QuoteKind.Converted, name))];
        var triggerKind = _terms.Trigger is MarketTrigger ? QuoteKind.SharePrice : QuoteKind.CapitalRatio;
        _readings = [.. TriggerHistory.Of(triggerKind, trade.Name, inputs)];

        // The reading that stood when the bond was issued, or bought, counts too.
        var firstDate = _readings.FindLast(quote => quote.Date <= _terms.Issued)?.Date;
        var settledDate = LastConversion?.Date;
        var maturity = new CoCoSchedule(trade).Maturity;

        // Any of these three dates may be null, and then it excludes nothing.
        _monitoredReadings = _readings.FindAll(
            quote => !(quote.Date < firstDate || quote.Date <= settledDate || quote.Date > maturity));
    }

    /// <summary>The latest <c>converted_pct</c> quote, or null if there is none.</summary>
    public Quote? LastConversion => _conversions.Newest();

    /// <summary>Whether a write-down has taken all that it can, which leaves a plain bond.</summary>
    public bool IsFullyWrittenDown => Outstanding < 1 && Conversion is WriteDown { Residual: > 1 - ResidualTolerance };

    /// <summary>The first reading at or below the trigger that no conversion has settled.</summary>
    public Quote? Breach => IsFullyWrittenDown ? null : _monitoredReadings.Find(quote => Level(quote) <= _terms.Trigger.Level);

    /// <summary>The fraction of the notional that has not been converted or written down.</summary>
    public double Outstanding => OutstandingOn(_inputs.Date);

    /// <summary>
    /// The latest quoted clean price. A quote from before a breach or a conversion is ignored, as the bond has changed since.
    /// </summary>
    public Quote? Mark => _trade.CleanPrice(_inputs, notBefore: LastChange);

    /// <summary>Under a stress, the quoted price that is to follow the model instead of staying fixed.</summary>
    public FollowedPrice? Followed => _inputs.Read(FollowedPrice.Of(_trade)) is [var followed] ? followed : null;

    /// <summary>Whether the bond has a usable quoted price, or had one before a stress hid it.</summary>
    public bool IsQuoted => Mark is not null || (Followed is { } followed && !(followed.Price.Date < LastChange));

    /// <summary>What the outstanding notional converts into.</summary>
    public Conversion Conversion => _terms.Conversion(_inputs, Outstanding > 0 ? Outstanding : 1);

    /// <summary>The date of an unsettled breach, or else of the last conversion.</summary>
    private DateOnly? LastChange => (Breach ?? LastConversion)?.Date;

    private BondTerms Bond => field ??= new CoCoSchedule(_trade).Bond(_inputs);

    /// <summary>The fraction of the notional that had not been converted or written down by a date.</summary>
    public double OutstandingOn(DateOnly date) =>
        1 - (_conversions.Where(quote => quote.Date <= date).Newest()?.Value / 100 ?? 0);

    /// <summary>The outstanding CoCo as the pricer takes it, with the lowest trigger reading up to a date.</summary>
    public CoCo On(DateOnly date) => new(Bond, _terms.Trigger, Conversion)
    {
        LowestReading = IsFullyWrittenDown ? 0 : LowestReadingUpTo(date),
        IsAdditionalTier1 = new CoCoSchedule(_trade).Maturity is null,
        StatedDistributionThreshold = _terms.DistributionRatio,
        StatedNonViability = _terms.NonViabilityRatio,
    };

    /// <summary>The last capital ratio up to a date, if it cancels that date's coupon.</summary>
    public Quote? CancellingReport(DateOnly date) =>
        _readings.FindLast(quote => quote.Date <= date) is { } last && On(date).StopsCouponsAt(Level(last)) ? last : null;

    /// <summary>The caveat's text for a breach that no conversion has settled.</summary>
    public string DescribeBreach(Quote breach) => Invariant($"TRIGGER BREACHED: {breach.Key} was {breach.Value:G6} on ")
        + $"{breach.Date.ToIso()} and no conversion is confirmed, so {_trade.Id} is valued as about to convert: "
        + "supply its converted_pct, or 0 if it did not convert";

    /// <summary>A reading in the trigger's unit: a capital ratio as a fraction, or a share price as quoted.</summary>
    private static double Level(Quote quote) => quote.Kind == QuoteKind.CapitalRatio ? quote.Value / 100 : quote.Value;

    /// <summary>The lowest monitored reading up to a date, or infinity if there is none.</summary>
    private double LowestReadingUpTo(DateOnly date) =>
        _monitoredReadings.Where(quote => quote.Date <= date).Select(Level).Append(double.PositiveInfinity).Min();
}
