using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>Values an <see cref="ExchangeOption"/> on each path by Black's formula.</summary>
internal sealed class OptionPricer
{
    private const double MinStdDev = 1e-9;

    // A leg's terms are the slope and the intercept of its logarithm in the level, and then in the margin period's shock.
    private const int ReceivedTerms = 0;
    private const int PaidTerms = 4;
    private const int StdDev = 8;
    private const int StdDevAtCloseOut = 9;
    private const int Certain = 10;

    private readonly MarketDynamics _dynamics;
    private readonly ExchangeOption[] _byStep;
    private readonly ParameterTable _terms;
    private readonly Coefficients _scale;
    private readonly bool _hasMarginPeriod;

    public OptionPricer(MarketTrade trade, string numeraire, MarketDynamics dynamics, Tabulation tabulation)
    {
        var end = trade.End;
        var steps = Enumerable.Range(0, tabulation.Grid.Times.Count(time => time < end));
        Trade = trade;
        _dynamics = dynamics;
        _hasMarginPeriod = tabulation.MarginPeriod > 0;
        _byStep = [.. steps.Select(step => trade.OnPaths(dynamics, step, tabulation.MarginPeriod)!)];

        double[] LegTerms(OptionLeg leg, int step)
        {
            var (mean, onLevel, onShock) = leg.Amount;
            var shift = leg.Factor == MarketFactor.None
                ? 0
                : dynamics.QuantoShift(leg.Factor, leg.Currency ?? numeraire, step, step);
            return [onLevel, Math.Log(mean) + onLevel * (shift - onLevel / 2), onShock, -onShock * onShock / 2];
        }

        var terms = _byStep.SelectMany((option, step) => (double[])
        [
            .. LegTerms(option.Received, step),
            .. LegTerms(option.Paid, step),
            Math.Max(Math.Sqrt(option.Variance), MinStdDev),
            Math.Max(Math.Sqrt(option.VarianceAtCloseOut), MinStdDev),
            option.Certain,
        ]);
        _terms = tabulation.Parameters.Add(ParameterRoles.Model, [[.. terms]], Certain + 1);
        _scale = tabulation.Parameters.Add(ParameterRoles.Trades, trade.Scale);
    }

    public MarketTrade Trade { get; }

    /// <summary>Its entry in the tables that are sums over trades.</summary>
    public TradeEntries Entries => new(_scale.Table.Offset, [Trade.Scale]);

    public bool IsAlive(int step) => step < _byStep.Length;

    /// <summary>The mean of its value without devaluation, or null if it has ended or that is not known.</summary>
    public double? ControlMean(int step) => IsAlive(step) ? Trade.Scale * _byStep[step].Mean : null;

    /// <summary>Today's worth of its value in the numeraire, before a default, just after it and at the close-out.</summary>
    public MarketAmounts Value(FactorState state, Func<string?, Conversion> conversions, ICreditState credit, Outlook outlook)
    {
        var tape = state.Batch.Tape;
        var terms = _terms[state.Step];
        var option = _byStep[state.Step];
        MarketAmounts Leg(OptionLeg leg, int firstTerm)
        {
            var (amount, growth) = Amount(leg, terms.Columns(firstTerm, PaidTerms), state);
            var jump = leg.Factor.Kind == FactorKind.Spread ? credit.SpreadJump(leg.Factor.Name, outlook)
                : leg.LostAtDefaultOf is { } party && party == outlook.Defaulter() ? tape.Constant(0)
                : null;
            var conversion = conversions(leg.Currency);
            var jumped = amount.Times(jump);
            return new(
                amount.Times(conversion.Before),
                jumped.Times(conversion.AtDefault),
                jumped.Times(growth).Times(conversion.AtCloseOut));
        }

        var received = Leg(option.Received, ReceivedTerms);
        var paid = Leg(option.Paid, PaidTerms);
        var currency = conversions(option.Received.Currency);
        PathVector Price(PathVector forward, PathVector strike, int stdDev, PathVector? conversion) =>
            tape.Read(_scale) * (Black(forward, strike, tape.Read(terms[stdDev])) + tape.Read(terms[Certain]).Times(conversion));

        var before = Price(received.Before, paid.Before, StdDev, currency.Before);
        var isUnchanged = received.AtDefault.Equals(received.Before) && paid.AtDefault.Equals(paid.Before);
        var atDefault = isUnchanged ? before : Price(received.AtDefault, paid.AtDefault, StdDev, currency.AtDefault);
        var atCloseOut = _hasMarginPeriod
            ? Price(received.AtCloseOut, paid.AtCloseOut, StdDevAtCloseOut, currency.AtCloseOut)
            : atDefault;
        return new(before, atDefault, atCloseOut);
    }

    /// <summary>The slopes of its value before any default in the factors' shocks over the margin period, by row.</summary>
    public PathVector Deltas(FactorState state, MarketState market)
    {
        var tape = state.Batch.Tape;
        var terms = _terms[state.Step];
        var option = _byStep[state.Step];
        PathVector? Price(OptionLeg leg) => market.Conversion(leg.Currency, Outlook.BothAlive).Before;
        PathVector Worth(OptionLeg leg, int firstTerm) =>
            Amount(leg, terms.Columns(firstTerm, PaidTerms), state).Amount.Times(Price(leg));

        // Black's option has the deltas of the amounts of its two legs that replicate it.
        PathVector OfLeg(OptionLeg leg, int firstTerm, PathVector held) => market.CurrencyDeltas(leg.Currency, held)
            + (leg.Factor == MarketFactor.None
                ? PathVector.Zero
                : market.OnFactor(_dynamics.StateOf(leg.Factor), held * tape.Read(terms[firstTerm + 2])));

        var received = Worth(option.Received, ReceivedTerms);
        var paid = Worth(option.Paid, PaidTerms);
        var stdDev = tape.Read(terms[StdDev]);
        var d1 = D1(received, paid, stdDev);
        return tape.Read(_scale) * (
            OfLeg(option.Received, ReceivedTerms, received * NormalCdf(d1))
            - OfLeg(option.Paid, PaidTerms, paid * NormalCdf(d1 - stdDev))
            + market.CurrencyDeltas(option.Received.Currency, tape.Read(terms[Certain]).Times(Price(option.Received))));
    }

    private static PathVector Black(PathVector forward, PathVector strike, PathVector stdDev)
    {
        var d1 = D1(forward, strike, stdDev);
        return forward * NormalCdf(d1) - strike * NormalCdf(d1 - stdDev);
    }

    private static PathVector D1(PathVector forward, PathVector strike, PathVector stdDev) =>
        (Log(forward) - Log(strike)) / stdDev + 0.5 * stdDev;

    // A leg's amount in its own currency, and the multiple by which that grows over the margin period of risk.
    private (PathVector Amount, PathVector? Growth) Amount(OptionLeg leg, Coefficients terms, FactorState state)
    {
        if (leg.Factor == MarketFactor.None)
        {
            return (Exp(state.Batch.Tape.Read(terms[1])), null);
        }

        var factor = _dynamics.StateOf(leg.Factor);
        var amount = state.Paired(Exp(terms.Affine(0, state.Level(factor, state.Step))));
        return (amount, _hasMarginPeriod ? state.Paired(Exp(terms.Affine(2, Row(state.Shocks, factor)))) : null);
    }
}
