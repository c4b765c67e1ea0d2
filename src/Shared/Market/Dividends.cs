using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

public static class Dividends
{
    public static Column YieldColumn { get; } = Column.Percent("dividend_yield_pct");

    /// <summary>The entity's, or else the last year's dividends over a share price.</summary>
    public static double DividendYield(this IInputs inputs, string name, double sharePrice) =>
        inputs.Entity(name)?.Cells.Fraction(YieldColumn) ?? Trailing(name, inputs) / sharePrice;

    private static double Trailing(string name, IInputs inputs) =>
        inputs.Series(QuoteKind.Dividend, name) is [.., var last] paid && last.Date > inputs.Date.AddMonths(-13)
            ? paid.Where(dividend => dividend.Date > last.Date.AddDays(-350)).Sum(dividend => dividend.Value)
            : 0;
}
