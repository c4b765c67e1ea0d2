using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Shared.Book;
using static System.FormattableString;

namespace RiskPipeline.Valuation.Counterparty.WhatIf;

/// <summary>Puts the terms that a what-if priced into words, with every default filled in.</summary>
internal static class PricedTerms
{
    private const int MaxTrades = 3;

    // These cells are spelled out before the others, or say nothing of the price.
    private static readonly HashSet<string> Unlisted =
        ["id", "type", "name", "side", "notional", "currency", "trade_date", "netting_set", "book"];

    public static string Of(IReadOnlyList<Trade> proposed, NettingSetCase set)
    {
        IEnumerable<string> parts =
        [
            .. proposed.Take(MaxTrades).Select(Describe),
            .. proposed.Count > MaxTrades ? [$"{proposed.Count - MaxTrades} more trades"] : (string[])[],
            $"With {set.Row.Counterparty}: {string.Join(", ", Clauses(set))}",
        ];
        return string.Join(". ", parts);
    }

    private static string Describe(Trade trade)
    {
        var cells = trade.Cells.ToDictionary();
        var others = cells.Where(cell => !Unlisted.Contains(cell.Key)).OrderBy(cell => cell.Key, StringComparer.Ordinal);
        return $"{trade.Id}: {cells["side"]} {trade.Type} on {trade.Name}, {Amount(Math.Abs(trade.Position))} {trade.Currency}"
            + string.Concat(others.Select(cell => $", {cell.Key} {cell.Value}"));
    }

    private static IEnumerable<string> Clauses(NettingSetCase set)
    {
        var agreement = set.Agreement;
        yield return $"collateral {set.Row.Cells.ToDictionary()["collateral"]}";
        if (agreement.Rule is not (CollateralRule.None or CollateralRule.MarketValue))
        {
            yield return $"their threshold {Amount(agreement.ThresholdCounterparty)}";
            yield return $"our threshold {Amount(agreement.ThresholdOwn)}";
        }

        (string Term, double Amount)[] amounts =
        [
            ("their minimum transfer", agreement.MinimumTransferCounterparty),
            ("our minimum transfer", agreement.MinimumTransferOwn),
            ("independent amount", agreement.IndependentAmount),
            ("balance", agreement.Balance ?? 0),
            ("initial margin held", agreement.InitialMarginHeld),
            ("initial margin posted", agreement.InitialMarginPosted),
            ("collateral spread in bp", 1e4 * CollateralColumns.CollateralSpread(set.Row.Cells) ?? 0),
        ];
        foreach (var (term, amount) in amounts.Where(each => each.Amount != 0))
        {
            yield return $"{term} {Amount(amount)}";
        }

        if (agreement.DynamicMargin is not null)
        {
            yield return "dynamic initial margin";
        }

        if (agreement.HasCollateral)
        {
            yield return $"margin period {agreement.MarginPeriodInDays} days";
            yield return agreement.Rehypothecation ? "collateral may be reused" : "collateral is segregated";
        }
    }

    private static string Amount(double amount) => double.IsInfinity(amount) ? "infinite" : Invariant($"{amount:#,0.##}");
}
