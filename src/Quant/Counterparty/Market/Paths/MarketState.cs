using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>Today's worth of amounts in the numeraire: before a default, just after it, and at the close-out.</summary>
internal readonly record struct MarketAmounts(PathVector Before, PathVector AtDefault, PathVector AtCloseOut)
{
    public static MarketAmounts operator +(MarketAmounts left, MarketAmounts right) =>
        new(left.Before + right.Before, left.AtDefault + right.AtDefault, left.AtCloseOut + right.AtCloseOut);
}

/// <summary>The market on a batch of paths at one time step. Values are computed when they are first asked for.</summary>
internal sealed class MarketState(MarketPaths market, FactorState factors, ICreditState credit)
{
    // These are by a currency's index, and then by outlook.
    private readonly Conversion?[] _diffusions = new Conversion?[market.Currencies.Length];
    private readonly Conversion?[] _conversions = new Conversion?[market.Currencies.Length * Outlooks.Count];
    private readonly MarketAmounts?[] _amounts = new MarketAmounts?[Outlooks.Count];
    private MarketAmounts[]? _optionsWithoutJumps;
    private PathVector? _control;

    /// <summary>The part of the values, without any jump, whose mean is <see cref="MarketPaths.ControlMeans"/>.</summary>
    public PathVector Control => _control ??= market.HasControl ? ValuesWithKnownMeans() : PathVector.Zero;

    private (string Currency, PathValues Values)[] Tabulated => field ??= Array.ConvertAll(market.TablePricers, ReadTables);

    private OptionPricer[] Options => field ??= Array.FindAll(market.OptionPricers, option => option.IsAlive(factors.Step));

    private MarketAmounts[] OptionsWithoutJumps =>
        _optionsWithoutJumps ??= [.. Options.Select(option => option.Value(factors, Diffusion, credit, Outlook.BothAlive))];

    /// <summary>What an outlook's probability is multiplied by under the numeraire's measure, or null if that is 1.</summary>
    public PathVector? QuantoWeight(Outlook outlook) =>
        market.QuantoWeights is { } weights ? factors.Batch.Tape.Read(weights[factors.Step][(int)outlook]) : null;

    /// <summary>How a currency converts to the numeraire, where null is the numeraire itself.</summary>
    public Conversion Conversion(string? currency, Outlook outlook)
    {
        var index = market.IndexOf(currency);
        return _conversions[index * Outlooks.Count + (int)outlook] ??=
            market.Currencies[index].Devalued(Diffusion(currency), factors, outlook);
    }

    /// <summary>The netted value of all trades that move with the market.</summary>
    public MarketAmounts Amounts(Outlook outlook) => _amounts[market.HasJumps ? (int)outlook : 0] ??= Net(outlook);

    /// <summary>The variance of the value's move over the margin period of risk, δ′ρδ, from each path's deltas δ.</summary>
    public PathVector MarginPeriodVariance()
    {
        var deltas = Options.Aggregate(PathVector.Zero, (sum, option) => sum + option.Deltas(factors, this));
        foreach (var (pricer, (currency, values)) in market.TablePricers.Zip(Tabulated))
        {
            var price = Conversion(currency, Outlook.BothAlive).Before;
            deltas += CurrencyDeltas(currency, values.Value.Times(price)) + OnFactor(pricer.FactorRow, values.Delta.Times(price));
        }

        return PathMath.Dot(deltas, market.Correlations.Times(deltas));
    }

    /// <summary>The deltas, by factor, of an amount that moves only with a currency's price.</summary>
    public PathVector CurrencyDeltas(string? currency, PathVector amount) =>
        market.Currency(currency).Deltas(amount, factors.Step);

    /// <summary>Deltas that are 0 but for one factor's.</summary>
    public PathVector OnFactor(int row, PathVector delta)
    {
        if (delta.IsZero)
        {
            return delta;
        }

        Span<double> indicators = stackalloc double[market.Correlations.Rows];
        indicators[row] = 1;
        return delta * delta.Tape.Constant(indicators);
    }

    private MarketAmounts Net(Outlook outlook)
    {
        var sum = default(MarketAmounts);
        foreach (var (currency, (value, move, _, _)) in Tabulated)
        {
            var (before, atDefault, atCloseOut) = Conversion(currency, outlook);
            sum += new MarketAmounts(value.Times(before), value.Times(atDefault), (value + move).Times(atCloseOut));
        }

        if (Options.Length == 0)
        {
            return sum;
        }

        var options = market.HasJumps
            ? Options.Select(option => option.Value(factors, currency => Conversion(currency, outlook), credit, outlook))
            : OptionsWithoutJumps;
        return options.Aggregate(sum, (total, option) => total + option);
    }

    private (string, PathValues) ReadTables(TablePricer pricer)
    {
        var (value, move, control, delta) = pricer.Value(factors);
        return (
            pricer.Currency, new(factors.Paired(value), factors.Paired(move), factors.Paired(control), factors.Paired(delta)));
    }

    private PathVector ValuesWithKnownMeans()
    {
        var sum = PathVector.Zero;
        foreach (var (currency, values) in Tabulated)
        {
            sum += values.Control.Times(Diffusion(currency).Before);
        }

        for (var option = 0; option < Options.Length; option++)
        {
            sum += Options[option].ControlMean(factors.Step) is null ? PathVector.Zero : OptionsWithoutJumps[option].Before;
        }

        return sum;
    }

    private Conversion Diffusion(string? currency)
    {
        var index = market.IndexOf(currency);
        return _diffusions[index] ??= market.Currencies[index].Diffusion(factors);
    }
}
