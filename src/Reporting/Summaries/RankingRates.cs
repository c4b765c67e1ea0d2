using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Summaries;

/// <summary>Exchange rates into the reporting currency, by which amounts in several currencies are put in order.</summary>
internal sealed class RankingRates
{
    /// <param name="market">Opens the market. It is not called unless there are several currencies.</param>
    public RankingRates(IEnumerable<string?> currencies, Func<Evaluator?> market)
    {
        var distinct = currencies.OfType<string>().Distinct().ToList();
        if (distinct.Count > 1 && market() is { } evaluator)
        {
            ByCurrency = distinct.ToDictionary(currency => currency, currency => Rate(evaluator, currency));
        }
    }

    /// <summary>The rates. It is empty if there is nothing to convert, and a currency that has no quote has null.</summary>
    public IReadOnlyDictionary<string, double?> ByCurrency { get; } = new Dictionary<string, double?>();

    /// <summary>
    /// The absolute amount in the reporting currency. A failed one counts as the largest, so that it is never hidden, and one
    /// without a rate counts as it is.
    /// </summary>
    public double Size(double? amount, string? currency) =>
        amount is { } value ? Math.Abs(value) * (ByCurrency.GetValueOrDefault(currency ?? "") ?? 1) : double.MaxValue;

    private static double? Rate(Evaluator market, string currency) =>
        market.Compute(new("ranking"), inputs => inputs.FxRate(currency, inputs.ReportingCurrency())).Value as double?;
}
