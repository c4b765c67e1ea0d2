using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Options;

/// <summary>A European option on a name's shares.</summary>
internal sealed class EquityOptionProduct() : ShareProduct("equity_option", NoisyAssets)
{
    private const string NoisyAssets = "noisy_assets";

    public override IReadOnlyList<Column> Columns { get; } = [OptionColumns.OptionType, OptionColumns.Strike];

    protected override Column[] Needs => [Trade.MaturityColumn, .. Columns];

    public override IReadOnlyList<string> Models => [NoisyAssets, "black"];

    public override Stage StageOf(Trade trade) => ModelOf(trade) == NoisyAssets ? Stage.SlowValuation : Stage;

    public override bool IgnoresCredit(Trade trade) => ModelOf(trade) != NoisyAssets;

    public override void Check(Trade trade)
    {
        OptionColumns.CheckType(trade, "call", "put");
        base.Check(trade);
    }

    protected override double Payoff(Trade trade, double sharePrice) =>
        Math.Max(IsCall(trade) ? sharePrice - Strike(trade) : Strike(trade) - sharePrice, 0);

    protected override TradeValue ValueBeforeMaturity(Trade trade, DiscountCurve rates, IInputs inputs) =>
        ModelOf(trade) == NoisyAssets
            ? ValueBySimulation(trade, IsCall(trade), Strike(trade), rates, inputs)
            : ValueByBlack(trade, IsCall(trade), Strike(trade), rates, inputs);

    private static bool IsCall(Trade trade) => trade.Cells.Text(OptionColumns.OptionType) == "call";

    /// <summary>Values the option by Black's formula, at the volatility interpolated from the quotes.</summary>
    private static TradeValue ValueByBlack(Trade trade, bool isCall, double strike, DiscountCurve rates, IInputs inputs)
    {
        var share = new QuotedShare(trade.Name, rates, inputs);
        var option = share.Option(isCall, strike, trade.Maturity);
        option = option with { Volatility = share.Volatility(strike, option.Expiry) };
        return new(trade.Position * option.Value)
        {
            Measures = [(Measure.BlackVolatility, 100 * option.Volatility)],
            Simulated = (_, _) => [option.Scaled(trade.Position)],
        };
    }

    /// <summary>
    /// Values the option by Monte Carlo in the structural model with noisy asset information. A netting set carries it as the
    /// Black option that has the same price.
    /// </summary>
    private static TradeValue ValueBySimulation(Trade trade, bool isCall, double strike, DiscountCurve rates, IInputs inputs)
    {
        var bank = inputs.Need<ListedBank>(trade.Name);
        var shares = inputs.Need<ShareDynamics>(trade.Name);
        var market = bank.Shares(rates, inputs.Required(QuoteKind.SharePrice, trade.Name).Value, shares.DividendYield);
        var simulation = shares.Simulation(inputs.Settings().SimulationPaths);
        var (price, standardError) = market.Price(isCall, strike, inputs.Date.YearsUntil(trade.Maturity), simulation);
        return new(trade.Position * price)
        {
            StdError = Math.Abs(trade.Position) * standardError,
            Simulated = (_, attempt) =>
            [
                new QuotedShare(trade.Name, rates, attempt).Option(isCall, strike, trade.Maturity).FittedTo(price)
                    .Scaled(trade.Position),
            ],
        };
    }
}
