using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>
/// Calibrates the signal strength that drives the share price in a bank's options. It is the entity's own, if given, and
/// otherwise the one that reprices a put or an implied volatility. The fit simulates, so the step lists no subjects and runs on
/// the queue of the trade that asks for it.
/// </summary>
internal sealed class ShareDynamicsStep() : Step<ShareDynamics>("share-dynamics", Stage.SlowValuation)
{
    /// <summary>The largest relative error in the put's price that counts as repricing it.</summary>
    private const double Tolerance = 1e-3;

    protected override ShareDynamics Run(string subject, IInputs inputs)
    {
        var bank = new Bank(subject, inputs);
        var sharePrice = inputs.Required(QuoteKind.SharePrice, subject).Value;
        var dynamics = new ShareDynamics(bank.Settings.SignalStrength, inputs.DividendYield(subject, sharePrice));
        var quote = CalibrationQuote(subject, sharePrice, inputs);
        if (bank.HasSignalStrength)
        {
            return dynamics;
        }

        if (quote is null)
        {
            const string Remedy = "supply a put_price or an equity_vol_pct";
            inputs.Note(
                Status.Repaired, $"{subject}'s share volatility comes from its CDS alone, and is likely too low: {Remedy}");
            return dynamics;
        }

        inputs.NoteQuotesUsed([quote]);
        var rates = inputs.Need<DiscountCurve>(new ReferenceName(subject, inputs).Currency);
        var market = inputs.Need<ListedBank>(subject).Shares(rates, sharePrice, dynamics.DividendYield);
        return dynamics with { SignalStrength = ImpliedSignalStrength(quote, market, dynamics, inputs) };
    }

    /// <summary>
    /// Chooses the unexpired option quote to reprice, or null if there is none. The newest date comes first, then a put price
    /// before a volatility, then the expiry nearest to one year, and then the strike nearest to the money.
    /// </summary>
    private static Quote? CalibrationQuote(string name, double sharePrice, IInputs inputs) =>
        inputs.Read(QuoteFamily.EquityOptions.Latest(name))
            .Where(option => option.YearsToExpiry(inputs.Date) > 0)
            .MinBy(option => (
                -option.Date.DayNumber,
                option.Kind != QuoteKind.PutPrice,
                Math.Abs(option.YearsToExpiry(inputs.Date) - 1),
                Math.Abs(option.Key.Strike - sharePrice ?? 0)));

    /// <summary>
    /// Solves for the signal strength that reprices a quote. A volatility stands for the put that is struck at the forward.
    /// </summary>
    private static double ImpliedSignalStrength(Quote quote, ShareMarket market, ShareDynamics dynamics, IInputs inputs)
    {
        var expiry = quote.YearsToExpiry(inputs.Date);
        var isPutPrice = quote.Kind == QuoteKind.PutPrice;
        var strike = isPutPrice ? quote.Key.Strike!.Value : market.Forward(expiry);
        var quotedPrice = isPutPrice ? quote.Value : market.PutAtTheMoney(expiry, quote.Value / 100);
        var simulation = dynamics.Simulation(inputs.Settings().SimulationPaths);
        var (strength, modelPrice) = market.ImpliedSignal(strike, expiry, quotedPrice, simulation);
        if (Math.Abs(modelPrice / quotedPrice - 1) > Tolerance)
        {
            inputs.Note(
                Status.Repaired,
                Invariant($"no signal strength reprices {quote.Key}: the model's put at {strike:G4} is worth {modelPrice:G4}, ")
                + Invariant($"not {quotedPrice:G4}; check the quote, or supply asset_signal_strength"));
        }

        return strength;
    }
}
