using System.Globalization;
using System.Xml.Linq;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;

namespace RiskPipeline.Ingestion.Vendors;

/// <summary>
/// Reads the rate files that are published for the ISDA standard model: today's, of overnight index swaps (OIS), and the earlier
/// ones of deposits and swaps.
/// </summary>
internal sealed class IsdaRateXml(XmlFile xml, XElement curve)
{
    public const string CurveElement = "interestRateCurve";

    private const string FixedDayCount = "fixeddaycountconvention";
    private const string FixedFrequency = "fixedpaymentfrequency";
    private const int MaximumDaysToSpot = 14;
    private const int OisMonths = 12;

    private readonly XElement? _ois = XmlFile.Children(curve, "ois").FirstOrDefault();

    private XElement Deposits => xml.Child(curve, "deposits");

    private XElement Swaps => xml.Child(curve, "swaps");

    /// <summary>The element of the shortest instruments, which gives the spot date and the calendar.</summary>
    private XElement ShortEnd => _ois ?? Deposits;

    /// <summary>Whether a document is a rate file. Its curve is the root, or lies within a root of any name.</summary>
    public static bool Holds(XElement root) => Curves(root).Any();

    public static IsdaRateXml Of(XmlFile xml, XElement root) => Curves(root).ToList() switch
    {
        [var only] => new(xml, only),
        var curves => throw xml.Refusal(root, $"it has {curves.Count} {CurveElement} elements; expected one"),
    };

    /// <summary>Reads the quotes for the store, which assumes each currency's standard conventions.</summary>
    public Submission Read(ReadContext context)
    {
        var (file, quotes) = Read();
        if (file.DifferenceFromStandard() is { } reason)
        {
            context.Refuse(
                XmlFile.LineOf(curve),
                $"its conventions are not standard ones for {file.Currency}: {reason}; give zero rates instead");
        }
        else
        {
            WarnOfAnotherSpotDate(file, context);
        }

        return Submission.Of("the ISDA model's rate XML", quotes, context);
    }

    /// <summary>Reads the quotes, and the conventions that the file states.</summary>
    public (RateFile File, List<Numbered<Quote>> Quotes) Read()
    {
        var currency = QuoteTable.Currency.Canonical(xml.Child(curve, "currency").Value.Trim())
            ?? throw xml.Refusal(curve, $"currency must be {QuoteTable.Currency.Expected}");
        var date = xml.Value(curve, "effectiveasof", "a date", EffectiveDate);
        IEnumerable<Numbered<Quote>> Points(XElement instruments, QuoteKind kind) =>
            from point in XmlFile.Children(instruments, "curvepoint")
            let key = new QuoteKey(kind, currency, xml.Value(point, "tenor", "a tenor", Tenor.TryParse))
            let rate = xml.Value(point, "parrate", "a decimal between -1 and 1", Rate)
            select new Numbered<Quote>(XmlFile.LineOf(point), new(key, date, NumberText.Shift(rate, places: 2)));

        if (_ois is not null && XmlFile.Children(curve, "deposits").Concat(XmlFile.Children(curve, "swaps")).Any())
        {
            throw xml.Refusal(curve, "it has ois beside deposits or swaps; expected one kind of curve");
        }

        List<Numbered<Quote>> quotes = _ois is null
            ? [.. Points(Deposits, QuoteKind.DepositRate), .. Points(Swaps, QuoteKind.SwapRate)]
            : [.. Points(_ois, QuoteKind.OisRate)];
        if (quotes.Count == 0)
        {
            throw xml.Refusal(curve, "it has no curvepoint");
        }

        return (Stated(currency, date, quotes.ConvertAll(quote => quote.Value)), quotes);
    }

    private static IEnumerable<XElement> Curves(XElement root) =>
        root.Name.LocalName == CurveElement ? [root] : XmlFile.Children(root, CurveElement);

    // A day more or less to the spot date hardly moves the curve, and the holidays table may account for it.
    private static void WarnOfAnotherSpotDate(RateFile file, ReadContext context)
    {
        if (file.SpotDate != file.StandardSpotDate)
        {
            context.Warn($"its spot date is {file.SpotDate.ToIso()}, but ours is {file.StandardSpotDate.ToIso()} "
                + $"unless the holidays of {file.Currency} say otherwise");
        }
    }

    private RateFile Stated(string currency, DateOnly date, List<Quote> quotes)
    {
        var badDays = XmlFile.Children(curve, "baddayconvention").FirstOrDefault();
        if (badDays is not null && badDays.Value.Trim() != "M")
        {
            throw xml.Refusal(
                badDays, $"baddayconvention is {ReadContext.Excerpt(badDays.Value)}; expected M, for modified following");
        }

        var calendar = StatedCalendar();
        var spot = xml.Value(
            ShortEnd,
            "spotdate",
            $"a date from effectiveasof to {MaximumDaysToSpot} days later",
            text => CellText.Date(text) is { } day && date.DaysUntil(day) is >= 0 and <= MaximumDaysToSpot
                ? day
                : (DateOnly?)null);
        return new(currency, date, spot, calendar, _ois is null ? DepositAndSwapTerms() : OisTerms(_ois), quotes);
    }

    // In these files the ISDA model reads "ACT/365" as ACT/ACT ISDA, as its published test grids show.
    private RateFileTerms DepositAndSwapTerms() => new(
        IsOis: false,
        Deposit: DayCountOf(Deposits, "daycountconvention", act365: DayCount.ActActIsda),
        FixedLeg: DayCountOf(Swaps, FixedDayCount, act365: DayCount.ActActIsda),
        FixedMonths: xml.Value(Swaps, FixedFrequency, "a period such as 6M", Months));

    // Here "ACT/365" is taken as ACT/365F, in which SONIA, TONA and AONIA swaps are quoted.
    private RateFileTerms OisTerms(XElement ois)
    {
        var dayCount = DayCountOf(ois, FixedDayCount, act365: DayCount.Act365Fixed);
        var months = xml.Value(ois, FixedFrequency, "1Y", text => Months(text) == OisMonths ? OisMonths : (int?)null);
        return new(IsOis: true, dayCount, dayCount, months);
    }

    private BusinessCalendar StatedCalendar() => XmlFile.Children(ShortEnd, "calendars")
        .SelectMany(calendars => XmlFile.Children(calendars, "calendar"))
        .Select(code => IsdaCalendars.Named(code.Value.Trim())
            ?? throw xml.Refusal(code, $"calendar is {ReadContext.Excerpt(code.Value)}; expected none, NYM or TYO"))
        .Where(calendar => calendar != BusinessCalendar.WeekendsOnly)
        .Distinct()
        .DefaultIfEmpty(BusinessCalendar.WeekendsOnly)
        .Aggregate((joint, calendar) => joint.Join(calendar));

    private DayCount DayCountOf(XElement instruments, string element, DayCount act365) => xml.Value<DayCount>(
        instruments,
        element,
        "ACT/360, ACT/365 or 30/360",
        name => name switch
        {
            "ACT/360" => DayCount.Act360,
            "ACT/365" => act365,
            "ACT/365F" => DayCount.Act365Fixed,
            "30/360" => DayCount.Thirty360,
            _ => null,
        });

    private static int? Months(string text) => Tenor.TryParse(text) is { Months: > 0 } tenor ? tenor.Months : null;

    private static double? Rate(string text) => CellText.Number(text) is > -1 and < 1 and var rate ? rate : null;

    // The text is a date, or the local midnight that starts it, given in UTC. No zone is more than 14 hours ahead of UTC.
    private static DateOnly? EffectiveDate(string text)
    {
        const int IsoDateLength = 10;
        const int MaximumUtcOffsetHours = 14;
        if (CellText.Date(text) is { } date)
        {
            return date;
        }

        var startsWithDate = text.Length > IsoDateLength && CellText.Date(text[..IsoDateLength]) is not null;
        return startsWithDate
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var midnight)
            ? DateOnly.FromDateTime(midnight.UtcDateTime.AddHours(MaximumUtcOffsetHours))
            : null;
    }
}
