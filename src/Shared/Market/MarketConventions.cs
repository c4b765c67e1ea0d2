using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

/// <summary>One term of a floating rate, as a trade or a quote names it.</summary>
/// <param name="Months">The term, which is 0 for an overnight rate.</param>
/// <param name="OwnName">The rate's name, or null if it is the one that its currency's quotes are usually on.</param>
/// <param name="IsKnown">Whether the definition is its own, rather than that of its currency's usual rate.</param>
internal sealed record NamedRate(RateDefinition Definition, int Months, string? OwnName = null, bool IsKnown = true)
{
    public string Currency => Definition.Currency;

    public bool IsOvernight => Months == 0;

    /// <summary>Whether its currency has no conventions for such a rate.</summary>
    public bool IsAssumed => Definition.Name == "";

    /// <summary>The label of its currency's curve for its term, such as 3M.</summary>
    public string Term => Names.Key(RateName.TermOf(Months));

    /// <summary>The label of its own curve within its currency, such as OIS, 3M or FEDFUNDS.</summary>
    public string Curve => (OwnName, IsOvernight) switch
    {
        (null, _) => Term,
        (_, true) => OwnName,
        _ => $"{OwnName}-{Term}",
    };

    public override string ToString() => $"{Currency}-{Curve}";
}

/// <summary>The calendars and the floating rates: the built-in ones, as the holidays and conventions tables amend them.</summary>
internal sealed class MarketConventions
{
    private readonly IInputs? _inputs;
    private readonly DateOnly _today;

    public MarketConventions(IInputs inputs)
    {
        _inputs = inputs;
        _today = inputs.Date;
    }

    /// <summary>The built-in conventions alone, against which a row is checked before it is stored.</summary>
    public MarketConventions(DateOnly today) => _today = today;

    /// <summary>
    /// The calendar of a currency, which has only weekends if it is neither built in nor in the holidays table.
    /// </summary>
    public BusinessCalendar Calendar(string currency)
    {
        var calendar = Find(currency);
        if (calendar is null)
        {
            _inputs?.Note(Status.Ok, $"{currency} has no rows in the holidays table, so only weekends are closed");
        }

        return calendar ?? BusinessCalendar.WeekendsOnly;
    }

    /// <summary>The joint calendar of some names, such as USD+GBP, for a contract in a currency.</summary>
    /// <exception cref="UnusableInputException">A name is neither built in nor in the holidays table.</exception>
    public BusinessCalendar Calendar(string names, string currency) => names.Split('+')
        .Select(name => name == currency ? Calendar(name) : Find(name) ?? throw new UnusableInputException(
            $"the calendar {name} is not known; add its days to the holidays table, or name one of "
            + string.Join(", ", Calendars.Names)))
        .Aggregate((joint, next) => joint.Join(next));

    public BusinessCalendar Calendar(CurrencyPair pair) => Calendar(pair.Base).Join(Calendar(pair.Counter));

    /// <summary>
    /// The spot date of a pair: two business days on, or one for USDCAD, unless the settings state a lag. A dollar holiday counts
    /// only on the spot date itself.
    /// </summary>
    public DateOnly Spot(CurrencyPair pair, DateOnly tradeDate)
    {
        const string Dollar = "USD";
        var lag = _inputs?.Settings().FxSpotLagDays ?? (pair.Has(Dollar) && pair.Has("CAD") ? 1 : 2);
        if (lag == 0)
        {
            return tradeDate;
        }

        var earliest = new[] { pair.Base, pair.Counter }.Where(currency => currency != Dollar)
            .Max(currency => Calendar(currency).AddBusinessDays(tradeDate, lag));
        return Calendar(pair).Join(Calendar(Dollar)).Following(earliest);
    }

    /// <summary>The rate of a term that a currency's quotes are on, unless they name another.</summary>
    /// <param name="months">The term: 0 for the overnight rate, or null for the term that swaps are quoted against.</param>
    public NamedRate Usual(string currency, int? months = null)
    {
        const int AssumedTermMonths = 6;

        // A rate that was usual until some date comes before its successor, and a row of the table before both.
        var usual = Definitions(currency).Where(rate => rate.IsOvernight == (months == 0) && rate.UsualUntil >= _today).ToList();
        var definition = usual.Find(rate => !RateDefinition.BuiltIn.Contains(rate)) ?? usual.MinBy(rate => rate.UsualUntil)
            ?? RateDefinition.Assumed(currency, months ?? AssumedTermMonths);
        return new(definition, months ?? definition.TermMonths);
    }

    /// <summary>The rate that a text names, or null if neither the text nor the stated term says what its term is.</summary>
    /// <param name="months">The stated term, which is 0 for an overnight rate.</param>
    public NamedRate? Rate(string text, string currency, int? months = null)
    {
        var name = RateName.Parse(text, currency);
        var named = Definitions(currency).Where(rate => rate.IsNamed(name.Stem)).ToList();

        // A built-in term rate, such as Euribor, is published for several terms.
        var implied = named.Find(rate => rate.IsOvernight || !RateDefinition.BuiltIn.Contains(rate))?.TermMonths;
        if ((months ?? name.Months ?? implied) is not { } term)
        {
            return null;
        }

        if (named.Find(rate => rate.IsOvernight == (term == 0)) is { } definition)
        {
            return new(definition, term, OwnName: definition.UsualUntil >= _today ? null : definition.Name);
        }

        var usual = Usual(currency, term);
        return name.Stem == "" ? usual : usual with { OwnName = name.Stem, IsKnown = false };
    }

    /// <summary>The rate on whose curve the conventions table discounts a currency, or null if it names none.</summary>
    /// <exception cref="UnusableInputException">It names several.</exception>
    public NamedRate? DiscountRate(string currency) =>
        _inputs?.Read(RateConvention.Of(currency)).Where(row => row.Discounts).Select(row => row.Definition).ToList() switch
        {
            null or [] => null,
            [var rate] => Rate(rate.Name, currency, rate.TermMonths),
            _ => throw new UnusableInputException($"several rates of {currency} have discounts set in the conventions table"),
        };

    /// <summary>A rate with its calendars, as the pricers take it.</summary>
    public RateIndex Index(NamedRate rate)
    {
        var definition = rate.Definition;
        var fixingCalendar = Calendar(definition.FixingCalendar, rate.Currency);
        var fixedMonths = definition.FixedMonths ?? rate.Months;
        var swaps = new SwapConvention(
            definition.SpotLag, Calendar(definition.Calendar, rate.Currency), definition.PaymentLag, fixedMonths)
        {
            SpotCalendar = fixingCalendar,
        };
        FloatingRate floating = rate.IsOvernight
            ? new OvernightRate(fixingCalendar, definition.DayCount)
            : new TermRate(fixingCalendar, definition.DayCount, definition.FixingLag);
        return new(rate.Months, floating, swaps, fixedMonths, definition.FixedDayCount)
        {
            Compounds = definition.Compounds,
            CompoundsBasis = definition.CompoundsBasis,
        };
    }

    private IEnumerable<RateDefinition> Definitions(string currency) =>
        (_inputs?.Read(RateConvention.Of(currency)) ?? []).Select(row => row.Definition)
        .Concat(RateDefinition.BuiltIn.Where(rate => rate.Currency == currency))
        .DistinctBy(rate => rate.Name);

    private BusinessCalendar? Find(string name)
    {
        IReadOnlyList<Holiday> Rows(string calendar) => _inputs?.Read(Holiday.Of(calendar)) ?? [];

        var rows = Rows(name);
        var calendar = Calendars.Named(name) ?? (rows.Count > 0 ? BusinessCalendar.WeekendsOnly : null);
        if (name == Calendars.SofrName)
        {
            // The bond market is closed whenever the banks are.
            calendar = Holiday.Amend(calendar!, [.. Rows("USD").Where(row => !row.IsWithdrawn)]);
        }

        return calendar is null ? null : Holiday.Amend(calendar, rows);
    }
}
