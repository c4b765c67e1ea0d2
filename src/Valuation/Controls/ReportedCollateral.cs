using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty;

namespace RiskPipeline.Valuation.Controls;

/// <summary>Gives a netting set the balance that the collateral balances table last reported.</summary>
internal static class ReportedCollateral
{
    /// <summary>The row with the reported balance, unless there is none or a later amendment of the row states its own.</summary>
    public static NettingSet AppliedTo(NettingSet row, IInputs inputs)
    {
        if (inputs.Read(ReportedBalance.Of(row.Id)) is not [var reported]
            || (row.Cells.Has(ReportedBalance.AmountColumn) && row.EffectiveDate > reported.Date))
        {
            return row;
        }

        if (CollateralColumns.Agreement(row.Cells) is { Rule: CollateralRule.None } agreement)
        {
            if (reported.Amount != agreement.IndependentAmount)
            {
                inputs.Note(
                    Status.Partial, $"leaves out the balance of {reported.Date.ToIso()}, since {row.Id} has no collateral rule");
            }

            return row;
        }

        if (reported.Date < BusinessCalendar.WeekendsOnly.AddBusinessDays(inputs.Date, -inputs.Settings().StaleAfterWeekdays))
        {
            inputs.Note(Status.Stale, $"the collateral balance of {row.Id} was last reported on {reported.Date.ToIso()}");
        }

        return new(row.Cells.With(ReportedBalance.AmountColumn.Name, CellText.Text(reported.Amount)));
    }
}
