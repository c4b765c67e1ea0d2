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
    private readonly Dictionary<CurrencyPaths, Conversion> _diffusions = [];
    private readonly Dictionary<(CurrencyPaths, Outlook), Conversion> _conversions = [];
    private readonly MarketAmounts?[] _amounts = new MarketAmounts?[Outlooks.Count];
    private MarketAmounts[]? _optionsWithoutJumps;
    private PathVector? _control;

    /// <summary>The part of the values, without any jump, whose mean is <see cref="MarketPaths.ControlMeans"/>.</summary>
    public PathVector Control => _control ??= market.HasControl ? ValuesWithKnownMeans() : PathVector.Zero;

    private List<(string Currency, PathValues Values)> Tabulated => field ??= [.. market.TablePricers.Select(ReadTables)];

    private List<OptionPricer> Options => field ??= [.. market.OptionPricers.Where(option => option.IsAlive(factors.Step))];

    private MarketAmounts[] OptionsWithoutJumps =>
        _optionsWithoutJumps ??= [.. Options.Select(option => option.Value(factors, Diffusion, credit, Outlook.BothAlive))];

    /// <summary>What an outlook's probability is multiplied by under the numeraire's measure, or null if that is 1.</summary>
    public PathVector? QuantoWeight(Outlook outlook) =>
        market.QuantoWeights is { } weights ? factors.Batch.Tape.Read(weights[factors.Step][(int)outlook]) : null;

    /// <summary>How a currency converts to the numeraire, where null is the numeraire itself.</summary>
    public Conversion Conversion(string? currency, Outlook outlook)
    {
        var paths = market.Currency(currency);
        return _conversions.GetValueOrDefault((paths, outlook))
            ?? (_conversions[(paths, outlook)] = paths.Devalued(Diffusion(currency), factors, outlook));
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
        var tabulated = Tabulated.Select(tables => tables.Values.Control.Times(Diffusion(tables.Currency).Before));
        var options = Options.Index()
            .Where(option => option.Item.ControlMean(factors.Step) is not null)
            .Select(option => OptionsWithoutJumps[option.Index].Before);
        return tabulated.Concat(options).Aggregate(PathVector.Zero, (sum, value) => sum + value);
    }

    private Conversion Diffusion(string? currency)
    {
        var paths = market.Currency(currency);
        return _diffusions.GetValueOrDefault(paths) ?? (_diffusions[paths] = paths.Diffusion(factors));
    }
}
