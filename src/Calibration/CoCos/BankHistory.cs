using RiskPipeline.Calibration.Firms;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>
/// Turns a bank's stored quotes into the filter's daily observations. A price is carried forward until the next one. A dividend
/// is news, and is observed only once.
/// </summary>
internal sealed class BankHistory(string name, IInputs inputs)
{
    /// <summary>A dividend announced up to this many days before a balance sheet counts as news on that sheet's day.</summary>
    public const int NewsLeadDays = 30;

    private const int RecentDividendCount = 4;
    private const double BenchmarkTenorYears = 5;

    private IReadOnlyList<Quote> Dividends => inputs.Read(QuoteFamily.Dividends.History(name));

    /// <summary>
    /// The observations of the day before <paramref name="first"/>, of that date, and of each later weekday. Today is left out.
    /// </summary>
    public IEnumerable<BankDay> Since(DateOnly first)
    {
        var spreads = BenchmarkQuotes();
        var sharePrices = inputs.Read(QuoteFamily.SharePrice.History(name));
        ShareSplits.Note(name, [.. sharePrices.Where(price => price.Date >= first)], inputs);
        var newsCutoff = first.AddDays(-NewsLeadDays);
        var spreadIndex = 0;
        var shareIndex = -1;
        foreach (var date in ObservationDates(first))
        {
            spreadIndex = LastIndexUpTo(date, spreads, spreadIndex);
            shareIndex = LastIndexUpTo(date, sharePrices, shareIndex);
            double? sharePrice = shareIndex < 0 ? null : sharePrices[shareIndex].Value;
            var day = new BankDay(date, Spread(spreads[spreadIndex]), sharePrice);
            if (date < first)
            {
                yield return day;
                continue;
            }

            yield return WithNews(day, newsCutoff, Dividends);
            newsCutoff = date;
        }
    }

    /// <summary>Today's observation, from a benchmark CDS spread and the latest share price and news.</summary>
    /// <param name="newsCutoff">News up to this date is already in the distribution.</param>
    public BankDay Today(DateOnly newsCutoff, double spread) => WithNews(
        new(inputs.Date, spread, inputs.Latest(QuoteKind.SharePrice, name)?.Value),
        newsCutoff,
        inputs.Read(QuoteFamily.Dividends.Latest(name)));

    /// <summary>Advances an index through a series in date order, to the last quote on or before a date.</summary>
    private static int LastIndexUpTo(DateOnly date, IReadOnlyList<Quote> series, int from)
    {
        while (from + 1 < series.Count && series[from + 1].Date <= date)
        {
            from++;
        }

        return from;
    }

    private IEnumerable<DateOnly> ObservationDates(DateOnly first)
    {
        var laterWeekdays = Enumerable.Range(1, first.DaysUntil(inputs.Date))
            .Select(first.AddDays)
            .Where(BusinessCalendar.WeekendsOnly.IsBusinessDay);
        return laterWeekdays.Prepend(first).Prepend(first.AddDays(-1)).Where(date => date < inputs.Date);
    }

    /// <summary>Adds to an observation the newest dividend that was announced after the cutoff.</summary>
    private BankDay WithNews(BankDay day, DateOnly newsCutoff, IEnumerable<Quote> dividends)
    {
        var newest = dividends.Where(quote => quote.Date > newsCutoff && quote.Date <= day.Date).Newest();
        return day with { Dividend = newest is null ? null : RatioToRecentDividends(newest) };
    }

    /// <summary>
    /// A dividend divided by the mean of the few before it. The result is null for a first dividend, which has nothing to be
    /// compared with.
    /// </summary>
    private double? RatioToRecentDividends(Quote dividend)
    {
        var recentMean = Dividends
            .Where(earlier => earlier.Date < dividend.Date)
            .TakeLast(RecentDividendCount)
            .Average(earlier => (double?)earlier.Value);
        return recentMean > 0 ? dividend.Value / recentMean : null;
    }

    /// <summary>
    /// The daily CDS quotes of the tenor that was nearest to five years yesterday. Without a history, the only element is today's
    /// quote.
    /// </summary>
    private List<Quote> BenchmarkQuotes()
    {
        var curve = new ReferenceName(name, inputs.UnderShared(new YesterdaysCurve(name))).CdsQuotes;
        var benchmark = curve.MinBy(quote => Math.Abs(YearsToMaturity(quote) - BenchmarkTenorYears))
            ?? throw new UnusableInputException($"{name} has no CDS quotes, and the structural model needs one");
        var keys = curve.Select(quote => quote.Key).Where(key => key.Tenor == benchmark.Key.Tenor).ToHashSet();
        var history = inputs.Read(QuoteFamily.Cds.History(name)).Where(quote => keys.Contains(quote.Key))
            .NewestBy(quote => quote.Date, QuoteKind.CdsSpread, QuoteKind.CdsQuotedSpread, QuoteKind.CdsUpfront);
        return [.. history.Select(day => day.Quote).DefaultIfEmpty(benchmark)];
    }

    private static double YearsToMaturity(Quote quote) =>
        quote.Date.YearsUntil(CdsDates.Maturity(quote.Date, quote.Key.Tenor!.Value));

    /// <summary>
    /// A CDS quote as a decimal spread. A past spread only sets how fast the distribution widened, so an upfront is converted
    /// without discounting.
    /// </summary>
    private double Spread(Quote quote)
    {
        if (quote.Kind == QuoteKind.HazardRate)
        {
            return new ReferenceName(name, inputs).SpreadOfHazardRate(quote);
        }

        if (quote.Kind != QuoteKind.CdsUpfront)
        {
            return quote.Value / 1e4;
        }

        var upfront = quote.Value / 100;
        var coupon = quote.Key.CouponBp / 1e4 ?? 0;
        return BankDay.SpreadOf(upfront, coupon, YearsToMaturity(quote), new ReferenceName(name, inputs).Recovery);
    }

    /// <summary>
    /// Replaces the bank's latest CDS quotes with those before today, if it has any, so that a tick does not run the filter over
    /// its history again.
    /// </summary>
    private sealed record YesterdaysCurve(string Name) : Scenario
    {
        public override bool Touches(InputKey inputKey) => inputKey == QuoteFamily.Cds.Latest(Name).InputKey;

        public override IReadOnlyList<Quote> Quotes(InputKey inputKey, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
            read(QuoteFamily.Cds.Earlier(Name)) is [_, ..] earlier ? earlier : read(new(inputKey));
    }
}
