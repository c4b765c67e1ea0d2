using RiskPipeline.Quant;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Controls;

namespace RiskPipeline.Valuation.Trades;

/// <summary>
/// A type of trade, such as a CDS or a bond. A subclass checks and values the trade's terms, while this class handles its
/// status and fees.
/// </summary>
internal abstract class Product(string type, string defaultModel, Stage stage = Stage.Valuation) : ITradeType
{
    public string Type => type;

    /// <summary>The models that a trade may name in its row.</summary>
    public virtual IReadOnlyList<string> Models => [defaultModel];

    public Stage Stage => stage;

    /// <summary>The columns that this product adds to the trades table.</summary>
    public virtual IReadOnlyList<Column> Columns => [];

    /// <summary>Whether a trade's name is an entity or an index, which can default, rather than a rate or a pair.</summary>
    public virtual bool NameCanDefault => true;

    /// <summary>The columns that this product requires, in addition to those that every trade requires.</summary>
    protected virtual Column[] Needs => [Trade.MaturityColumn, Trade.CouponColumn];

    /// <summary>The words that the side column accepts.</summary>
    protected virtual string[] Sides => ["buy", "sell"];

    /// <summary>Whether the product's discount curve follows the currency of its netting set's collateral.</summary>
    protected virtual bool DiscountsByCollateral => false;

    /// <summary>Whether a payment on a date is part of today's cash flow.</summary>
    public static bool IsPaidToday(DateOnly payment, IInputs inputs) => payment > WeekdayBefore(inputs) && payment <= inputs.Date;

    /// <summary>The weekday before the valuation date. Payments after it count as today's cash flow.</summary>
    public static DateOnly WeekdayBefore(IInputs inputs) => BusinessCalendar.WeekendsOnly.AddBusinessDays(inputs.Date, -1);

    /// <summary>The queue on which a trade is valued.</summary>
    public virtual Stage StageOf(Trade trade) => stage;

    /// <summary>
    /// Whether the trade's value is independent of credit quotes, so that a netting set can reuse its tables when one arrives.
    /// </summary>
    public virtual bool IgnoresCredit(Trade trade) => false;

    /// <summary>The trade's notional in each currency whose rates a netting set simulates for it.</summary>
    public virtual IEnumerable<(string Currency, double Notional)> RateNotionals(Trade trade) => [];

    /// <summary>
    /// The column of the rate that a trade pays through its life, with one basis point in that column's unit. It is null for a
    /// trade that is paid for up front.
    /// </summary>
    public virtual (Column Column, double BasisPoint)? RunningRate(Trade trade) =>
        trade.Type is "cds" || trade.IsOnPool ? (Trade.CouponColumn, 1) : null;

    void ITradeType.Check(Trade trade)
    {
        Array.ForEach(Needs, column => trade.Cells.RequiredText(column));
        var side = trade.Cells.Text(Trade.SideColumn);
        CellException.ThrowIf(!Sides.Contains(side), Trade.SideColumn, $"is '{side}'; expected {Sides[0]} or {Sides[1]}");
        Check(trade);
    }

    /// <summary>Throws a <see cref="CellException"/> if the terms that are particular to this product are invalid.</summary>
    public virtual void Check(Trade trade)
    {
    }

    /// <summary>Values a trade with its fees. A failure affects this trade alone.</summary>
    public Outcome<TradeValue> Value(Trade trade, IInputs inputs) =>
        inputs.Attempt(trade.Id, attempt => OverriddenValue.Of(trade, this, attempt) ?? ModelValue(trade, attempt));

    /// <summary>Values a trade with its fees, whatever price a person has set for it.</summary>
    public TradeValue ModelValue(Trade trade, IInputs inputs)
    {
        var termsValue = trade.Status == TradeStatus.Live ? ValueLive(trade, inputs) : TradeValue.Ended;
        var fees = FeeSchedule.Of(trade, inputs);
        return fees.Aggregate(termsValue, (value, fee) => WithFee(value, fee, trade.Currency, inputs));
    }

    /// <summary>The model that the trade names, or the product's default.</summary>
    public virtual string ModelOf(Trade trade) => trade.Cells.Text(Trade.ModelColumn)?.ToLowerInvariant() ?? defaultModel;

    /// <summary>A figure that carries the trade's labels and has no value yet.</summary>
    public Figure EmptyFigure(Trade trade, string measure) =>
        new(Scope.Trade, trade.Id, measure) { Model = ModelOf(trade), Currency = trade.Currency, Book = trade.Book };

    /// <summary>Lets a product flag implausible results among the figures that one step gives a trade.</summary>
    public virtual IEnumerable<Figure> Reviewed(Trade trade, IEnumerable<Figure> figures, IInputs inputs) => figures;

    /// <summary>Values a live trade without its fees.</summary>
    protected abstract TradeValue ValueTerms(Trade trade, IInputs inputs);

    /// <summary>
    /// Builds a schedule on the built-in conventions, and refuses terms that give none. What needs the holidays or the
    /// conventions table is judged when the trade is valued.
    /// </summary>
    protected static void CheckSchedule(Trade trade, Action<MarketConventions> build)
    {
        try
        {
            build(new(trade.TradeDate));
        }
        catch (OutOfDomainException problem)
        {
            throw new CellException(Trade.MaturityColumn, $"does not fit: {problem.Message}");
        }
        catch (UnusableInputException)
        {
            // The rate or the calendar may be defined in a table.
        }
    }

    private TradeValue ValueLive(Trade trade, IInputs inputs)
    {
        try
        {
            var value = ValueTerms(trade, inputs);
            if (!value.HasEnded && trade.Cells.Text(BookRow.CaveatColumn) is { } caveat)
            {
                inputs.Note(Status.Partial, $"{trade.Id}: {caveat}");
            }

            if (!DiscountsByCollateral && value.IsAtRisk)
            {
                Collateral.NoteIgnored(trade, inputs);
            }

            return value;
        }
        catch (CellException problem)
        {
            throw new UnusableInputException($"{trade.Id}'s {problem.Column.Name} {problem.Message}");
        }
    }

    /// <summary>Adds a fee to the cash flow if it is paid today, or to the present value if it is still to be paid.</summary>
    private static TradeValue WithFee(TradeValue value, FeePayment fee, string currency, IInputs inputs)
    {
        if (fee.Date <= WeekdayBefore(inputs))
        {
            return value;
        }

        if (fee.Remark is { } remark)
        {
            inputs.Note(Status.Ok, remark);
        }

        // A fee keeps the currency of its own row, which an amendment may have changed.
        var received = -fee.Amount * inputs.FxRate(fee.Currency, currency);
        if (fee.Date <= inputs.Date)
        {
            return value with { CashFlow = value.CashFlow + received, HasEnded = false };
        }

        var discounted = received * inputs.Need<DiscountCurve>(fee.Currency).DiscountFactor(fee.Date);
        return value with { Pv = value.Pv + discounted, Owed = [.. value.Owed, new(fee.Date, received)], HasEnded = false };
    }
}
