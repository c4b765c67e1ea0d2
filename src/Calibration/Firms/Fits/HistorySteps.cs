using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Estimation;
using RiskPipeline.Quant.Structural.FirmValue;
using RiskPipeline.Quant.Structural.Misreporting;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Firms;

/// <summary>A year of closes before today, at times that count weekdays.</summary>
internal sealed record ShareHistory(double[] Times, double[] Closes, double Volatility);

/// <summary>
/// Share prices, or without any, market caps. Like the other slow fits it runs when asked for, and is not stored.
/// </summary>
internal sealed class ShareHistoryStep() : Step<ShareHistory>("share-history", Stage.SlowValuation)
{
    private const double WeekdaysInAYear = 261;

    protected override ShareHistory Run(string subject, IInputs inputs)
    {
        var quotes = inputs.Read(QuoteFamily.SharePrice.History(subject)) is [_, ..] prices
            ? prices
            : inputs.Read(QuoteFamily.MarketCap.History(subject));
        var closes = quotes
            .Where(quote => quote.Date >= quotes[^1].Date.AddYears(-1) && BusinessCalendar.WeekendsOnly.IsBusinessDay(quote.Date))
            .NewestBy(quote => quote.Date).Select(day => day.Quote).ToList();
        if (closes.Count < PriceHistory.LeastCloses)
        {
            throw new UnusableInputException(
                $"{subject}'s price history is too short: a volatility needs {PriceHistory.LeastCloses} earlier closes");
        }

        inputs.NoteAge([closes[^1]]);

        // Day 0 is a Monday.
        var weekdays = closes.ConvertAll(close => close.Date.DayNumber / 7 * 5 + close.Date.DayNumber % 7);
        double[] times = [.. weekdays.Select(day => (day - weekdays[0]) / WeekdaysInAYear)];
        double[] values = [.. closes.Select(close => close.Value)];
        return new(times, values, PriceHistory.Volatility(new(times, values)));
    }
}

/// <param name="Debt">That which the fits were made with.</param>
internal sealed record Likelihoods(AssetEstimate Duan, AssetEstimate Kalman, ZeroCouponDebt Debt);

/// <summary>The shares and the debt are held at their last values, so that neither an issue nor a report is a return.</summary>
internal sealed class LikelihoodStep() : Step<Likelihoods>("asset-likelihood", Stage.SlowValuation)
{
    /// <summary>Capponi's (2009) estimate.</summary>
    private const double DefaultNoise = 0.002;

    protected override Likelihoods Run(string subject, IInputs inputs)
    {
        var history = inputs.Need<ShareHistory>(subject);
        return StartOfDay.Fit(inputs, market =>
        {
            var firm = new ListedFirm(subject, market);
            var (debt, shares) = (firm.Debt, firm.Equity / history.Closes[^1]);
            var equity = new TimeSeries<double>(history.Times, [.. history.Closes.Select(close => shares * close)]);
            var noise = firm.Row.Fraction(FirmColumns.ReportNoise) ?? DefaultNoise;
            return new Likelihoods(
                new EquityLikelihood(equity, debt).Maximise(), new EquityLikelihood(equity, debt, noise).Maximise(), debt);
        });
    }
}
