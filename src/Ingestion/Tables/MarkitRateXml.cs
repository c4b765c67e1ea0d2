using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>Reads the rate files that Markit publishes for the ISDA model.</summary>
public sealed class MarkitRateXml
{
    private readonly string _source;

    private MarkitRateXml(string source) => _source = source;

    public static bool IsXml(byte[] content) =>
        new StreamReader(new MemoryStream(content)).ReadToEnd().AsSpan().TrimStart().StartsWith('<');

    public static RateFile Parse(string source, byte[] content)
    {
        try
        {
            using var reader = XmlReader.Create(new MemoryStream(content), new() { DtdProcessing = DtdProcessing.Prohibit });
            return new MarkitRateXml(source).Read(XElement.Load(reader, LoadOptions.SetLineInfo));
        }
        catch (XmlException error)
        {
            throw new RefusedException($"{source} is not well-formed XML: {error.Message}");
        }
    }

    private RateFile Read(XElement curve)
    {
        var (currency, deposits, swaps) =
            (Names.Key(Child(curve, "currency").Value.Trim()), Child(curve, "deposits"), Child(curve, "swaps"));
        var date = Value(curve, "effectiveasof", "a date", EffectiveDate);
        IEnumerable<Quote> Points(XElement instruments, QuoteKind kind) =>
            from point in instruments.Elements("curvepoint")
            let key = new QuoteKey(kind, currency, Value(point, "tenor", "a tenor", Tenor.TryParse))
            select new Quote(key, date, 100 * Value(point, "parrate", "a number", Cell.Number));
        return new(
            currency, date, Value(deposits, "spotdate", "a date", Cell.Date),
            [.. Points(deposits, QuoteKind.DepositRate), .. Points(swaps, QuoteKind.SwapRate)])
        {
            DepositDayCount = Value(deposits, "daycountconvention", "ACT/360, ACT/365 or 30/360", DayCountNamed),
            SwapDayCount = Value(swaps, "fixeddaycountconvention", "ACT/360, ACT/365 or 30/360", DayCountNamed),
            SwapMonths = Value(
                swaps,
                "fixedpaymentfrequency",
                "a period such as 6M",
                text => Tenor.TryParse(text) is { Months: > 0 } tenor ? tenor.Months : (int?)null),
        };
    }

    // A date, or the local midnight that starts it, given in UTC.
    private static DateOnly? EffectiveDate(string text) => Cell.Date(text)
        ?? (DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var midnight)
            ? DateOnly.FromDateTime(midnight.UtcDateTime.AddHours(14))
            : null);

    private static DayCount? DayCountNamed(string name) => name switch
    {
        "ACT/360" => DayCount.Act360,
        "ACT/365" => DayCount.ActActIsda,
        "ACT/365F" => DayCount.Act365Fixed,
        "30/360" => DayCount.Thirty360,
        _ => null,
    };

    private T Value<T>(XElement parent, string name, string expected, Func<string, T?> parse)
        where T : struct
    {
        var element = Child(parent, name);
        return parse(element.Value.Trim()) ?? throw Refusal(element, $"{name} is '{element.Value}'; expected {expected}");
    }

    private XElement Child(XElement parent, string name) =>
        parent.Element(name) ?? throw Refusal(parent, $"{parent.Name} has no {name}; expected a Markit rate file");

    private RefusedException Refusal(IXmlLineInfo place, string problem) => new($"{_source}, line {place.LineNumber}: {problem}");
}
