using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Explain;

/// <summary>
/// The sequence of markets that leads from one as-of point to another. All are on the later date, and each takes the later inputs
/// of one more cause.
/// </summary>
internal sealed class PnlWaterfall(StepCatalog steps, IInputReader from, IInputReader to)
{
    private static readonly Dictionary<QuoteFamily, Cause> CauseByFamily = new()
    {
        [QuoteFamily.Fixings] = Cause.Time,
        [QuoteFamily.Rates] = Cause.Rates,
        [QuoteFamily.TenorBasis] = Cause.Rates,
        [QuoteFamily.Fx] = Cause.Fx,
        [QuoteFamily.FxForwards] = Cause.Fx,
        [QuoteFamily.Cds] = Cause.CreditSpreads,
        [QuoteFamily.Index] = Cause.CreditSpreads,
        [QuoteFamily.Funding] = Cause.Funding,
        [QuoteFamily.Recovery] = Cause.Recoveries,
        [QuoteFamily.Tranches] = Cause.Correlation,
        [QuoteFamily.Caps] = Cause.Volatilities,
        [QuoteFamily.Swaptions] = Cause.Volatilities,
        [QuoteFamily.RateModel] = Cause.Volatilities,
        [QuoteFamily.FxOptions] = Cause.Volatilities,
        [QuoteFamily.CdsOptions] = Cause.Volatilities,
        [QuoteFamily.EquityOptions] = Cause.Volatilities,
        [QuoteFamily.SharePrice] = Cause.SharesAndAccounts,
        [QuoteFamily.MarketCap] = Cause.SharesAndAccounts,
        [QuoteFamily.Accounts] = Cause.SharesAndAccounts,
        [QuoteFamily.Dividends] = Cause.SharesAndAccounts,
        [QuoteFamily.BondPrice] = Cause.Prices,
        [QuoteFamily.CreditEvents] = Cause.CreditEvents,
        [QuoteFamily.Conversions] = Cause.CreditEvents,
    };

    private readonly HashSet<string> _defaulted = NewlyDefaulted(from, to);

    private readonly HashSet<InputKey> _repricedTranches =
    [
        .. to.Read(QuoteFamily.Tranches.QuotedNames.InputKey).Cast<string>()
            .Select(name => QuoteFamily.Tranches.Latest(name).InputKey)
            .Where(inputKey => !Prices(from, inputKey).SequenceEqual(Prices(to, inputKey))),
    ];

    private Evaluator? _frozen;

    /// <summary>The market of the later date with the earlier inputs, in which only time has passed.</summary>
    public Evaluator Frozen => _frozen ??= new(steps, Mixed(inputKey => CauseOf(inputKey) == Cause.Time));

    /// <summary>The later market with the earlier trades and netting sets.</summary>
    public Evaluator WithEarlierTrades() => new(steps, Mixed(inputKey => CauseOf(inputKey) != Cause.Trades));

    /// <summary>
    /// The market after each cause. Each inherits what its predecessor has computed so far, so use one before asking for the
    /// next.
    /// </summary>
    public IEnumerable<(Cause Cause, Evaluator Market)> Markets()
    {
        var market = Frozen;
        var reader = Mixed(inputKey => CauseOf(inputKey) == Cause.Time);
        yield return (Cause.Time, market);
        foreach (var cause in Enum.GetValues<Cause>().Where(cause => cause is > Cause.Time and < Cause.Residual))
        {
            // The rows of a name that only a new trade refers to come with that trade.
            var used = market.Evaluated.SelectMany(evaluation => evaluation.Reads).ToHashSet();
            var nextReader = Mixed(key => CauseOf(key) <= cause || (cause == Cause.Trades && !used.Contains(key)));
            var changed = used.Where(key => !reader.Read(key).SequenceEqual(nextReader.Read(key))).ToHashSet();
            var next = new Evaluator(steps, nextReader);

            // Refitted to yesterday's tranche prices, correlation would absorb the move of the spreads.
            bool IsRepriced(Evaluation fit) =>
                PoolFits.IsCorrelation(fit.Value?.GetType()) && fit.DependsOnAny(_repricedTranches);
            next.Inherit(market, changed, isFrozen: cause < Cause.Correlation ? IsRepriced : null);
            yield return (cause, next);
            market = next;
            reader = nextReader;
        }
    }

    private static IEnumerable<(QuoteKey, double)> Prices(IInputReader reader, InputKey inputKey) =>
        reader.Read(inputKey).Cast<Quote>().Select(quote => (quote.Key, quote.Value));

    /// <summary>The names that defaulted between the two as-of points, and the securities that they issued.</summary>
    private static HashSet<string> NewlyDefaulted(IInputReader from, IInputReader to)
    {
        static IEnumerable<string> Defaulted(IInputReader reader) =>
            reader.Read(QuoteFamily.CreditEvents.QuotedNames.InputKey).Cast<string>();
        var names = Defaulted(to).Except(Defaulted(from)).ToHashSet(Names.Comparer);
        var trades = to.Read(Trade.All.InputKey).Cast<Trade>().Where(trade => names.Contains(trade.Name));
        names.UnionWith([.. trades.SelectMany(trade => trade.QuoteNames)]);
        return names;
    }

    private static bool IsAboutTrades(InputKey inputKey) =>
        inputKey.Kind.EndsWith(Trade.All.InputKey.Kind, StringComparison.Ordinal)
        || inputKey == NettingSet.All.InputKey
        || inputKey.Kind == NettingSet.Named("").InputKey.Kind
        || inputKey.Kind == ReportedBalance.Of("").InputKey.Kind;

    private Cause CauseOf(InputKey inputKey)
    {
        if (inputKey == PriceOverride.All.InputKey)
        {
            return Cause.Prices;
        }

        if (QuoteFamily.Of(inputKey) is not var (family, _))
        {
            return IsAboutTrades(inputKey) ? Cause.Trades : Cause.Settings;
        }

        // A name's last spreads and its new recovery are part of its default.
        return _defaulted.Contains(inputKey.Subject) ? Cause.CreditEvents : CauseByFamily[family];
    }

    /// <summary>
    /// A reader that takes the selected input keys from the later as-of point, and the others from the earlier one.
    /// </summary>
    private MixedReader Mixed(Func<InputKey, bool> isLater) =>
        new(to.AsOf, inputKey => isLater(inputKey) ? to.Read(inputKey) : CarriedForward(inputKey));

    /// <summary>What the later date would find if nothing had been stored after the earlier as-of point.</summary>
    private IReadOnlyList<object> CarriedForward(InputKey inputKey)
    {
        if (from.AsOf.Date == to.AsOf.Date
            || QuoteFamily.Of(inputKey) is not (var family, var horizon and (QuoteHorizon.Earlier or QuoteHorizon.History)))
        {
            return from.Read(inputKey);
        }

        var latest = from.Read(family.Latest(inputKey.Subject).InputKey);
        return horizon == QuoteHorizon.Earlier
            ? latest
            : from.Read(inputKey).Concat(latest.Where(quote => ((Quote)quote).Date == from.AsOf.Date)).Cast<Quote>().ToArray();
    }

    private sealed record MixedReader(AsOf AsOf, Func<InputKey, IReadOnlyList<object>> Find) : IInputReader
    {
        public IReadOnlyList<object> Read(InputKey inputKey) => Find(inputKey);
    }
}
