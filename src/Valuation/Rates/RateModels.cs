using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Rates;

/// <summary>The models on which one netting set simulates each currency's rates. They are fitted to its trades' lives.</summary>
internal sealed class RateModels
{
    /// <summary>
    /// A short rate moves payments that are all due within this many years too little to matter beside FX risk.
    /// </summary>
    public const double ImmaterialYears = 1;

    private readonly SortedDictionary<string, string> _subjects = new(StringComparer.Ordinal);
    private readonly DateOnly _today;

    /// <param name="legs">Each trade's maturity and notional, in each currency whose rates move it.</param>
    public RateModels(IEnumerable<(string Currency, DateOnly Maturity, double Notional)> legs, DateOnly today)
    {
        _today = today;
        foreach (var currency in legs.GroupBy(leg => leg.Currency, leg => (leg.Maturity, leg.Notional)))
        {
            _subjects[currency.Key] = SwaptionStrip.Spanning(currency.Key, currency, today).Subject;
        }
    }

    /// <summary>Whether another netting set's models are fitted to the same swaptions.</summary>
    public bool Matches(RateModels other) => _subjects.Values.SequenceEqual(other._subjects.Values);

    public Outcome<ShortRateFit> Fit(string currency, IInputs inputs) =>
        inputs.Get<ShortRateFit>(_subjects.GetValueOrDefault(currency) ?? SwaptionStrip.Spanning(currency, [], _today).Subject);

    /// <summary>A discount curve with the model of its moves, which fails without volatilities.</summary>
    public MovingRates Moving(string currency, DiscountCurve discount, IInputs inputs) =>
        new(currency, discount, inputs.Inherit(Fit(currency, inputs)).Model);

    /// <summary>
    /// A currency's model for FX risk. Without volatilities its rates are held still, and the exchange rate takes all the quoted
    /// variance.
    /// </summary>
    /// <param name="years">The years until the last payment in the currency.</param>
    public PiecewiseHullWhite ModelOrStill(string currency, double years, IInputs inputs)
    {
        var fit = Fit(currency, inputs);
        if (fit.Value is not null)
        {
            return inputs.Inherit(fit).Model;
        }

        if (years > ImmaterialYears)
        {
            var reason = fit.Caveats.FailureReason();
            inputs.Note(Status.Repaired, $"holds {currency} rates still: {reason}");
        }

        return new(HullWhiteFit.DefaultMeanReversion, MovingRates.StillVolatility);
    }
}
