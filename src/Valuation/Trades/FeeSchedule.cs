using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Valuation.Trades;

/// <summary>Reads the fees of a trade from its rows, so that each is paid once however often it is repeated.</summary>
internal sealed class FeeSchedule(IInputs inputs)
{
    private readonly List<StatedFee> _fees = [];
    private readonly List<FeePayment> _payments = [];

    /// <summary>The fee payments of a trade, in the order of its rows.</summary>
    public static IReadOnlyList<FeePayment> Of(Trade trade, IInputs inputs)
    {
        if (trade.FeeRows is not [_, ..] rows)
        {
            return [];
        }

        var schedule = new FeeSchedule(inputs);
        foreach (var row in rows)
        {
            schedule.Add(row);
        }

        return schedule._payments;
    }

    /// <summary>
    /// Books a row's fee: nothing if it repeats an earlier one, the difference if it restates one, and otherwise all of it.
    /// </summary>
    private void Add(Trade row)
    {
        if (_fees.Exists(fee => fee.IsRepeatedBy(row)))
        {
            return;
        }

        var due = row.FeeDate ?? DefaultDate(row);

        // No close before an amendment's effective date sees it, so a fee that it backdates is booked on that date.
        var booked = row.IsAmendment && row.EffectiveDate > due ? row.EffectiveDate.Value : due;
        if (_fees.Find(fee => fee.IsRestatedBy(row, due)) is { } restated)
        {
            _fees.Remove(restated);
            var remark = Invariant($"the fee of {due.ToIso()} is restated from {restated.Row.Fee:0.##} to {row.Fee:0.##}");
            _payments.Add(new(booked, row.Fee - restated.Row.Fee, row.Currency, $"{remark}; if both are due, give their sum"));
        }
        else
        {
            var remark = booked == due ? null : $"the fee of {due.ToIso()} is booked on its row's effective_date";
            _payments.Add(new(booked, row.Fee, row.Currency, remark));
        }

        _fees.Add(new(row, due));
    }

    /// <summary>
    /// The due date of a fee whose row gives none: the trade's cash settlement date, or that of an amendment which takes effect
    /// after it. A credit swap settles on the ISDA model's calendar, as the upfront in its price does.
    /// </summary>
    private DateOnly DefaultDate(Trade row)
    {
        var isCreditSwap = row.Type == "cds" || row.IsOnPool;
        var calendar = isCreditSwap ? inputs.IsdaCalendar(row.Currency) : inputs.Calendar(row.Currency);
        var settlement = CdsDates.CashSettlement(row.TradeDate, calendar);
        return row.IsAmendment && row.EffectiveDate > settlement
            ? CdsDates.CashSettlement(row.EffectiveDate.Value, calendar)
            : settlement;
    }

    /// <summary>A fee that an earlier row stated, with the date on which it is due.</summary>
    private sealed record StatedFee(Trade Row, DateOnly Due)
    {
        /// <summary>Whether a later row gives the same amount and currency, with the same date or none.</summary>
        public bool IsRepeatedBy(Trade later) =>
            !later.IsOfEvent && later.Fee == Row.Fee && later.Currency == Row.Currency && (later.FeeDate ?? Due) == Due;

        /// <summary>
        /// Whether a later row corrects this fee's amount. A fee in the other direction, or that of an unwind or event, is a
        /// further fee even on the same date.
        /// </summary>
        public bool IsRestatedBy(Trade later, DateOnly due) =>
            !later.IsOfEvent && due == Due && later.Currency == Row.Currency && later.Status == Row.Status
            && Math.Sign(later.Fee) == Math.Sign(Row.Fee);
    }
}
