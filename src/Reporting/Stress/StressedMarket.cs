using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Stress;

/// <summary>The market as a close would find it if the stored quotes had been the shocked ones.</summary>
internal sealed record StressedMarket : Scenario
{
    private static readonly QuoteFamily[] CreditFamilies =
        [QuoteFamily.Cds, QuoteFamily.Index, QuoteFamily.Recovery, QuoteFamily.CreditEvents];

    private readonly HashSet<InputKey> _fixedPrices;
    private readonly Dictionary<InputKey, (string Issuer, Quote Price)> _securities;
    private readonly bool _freezesCorrelation;
    private readonly bool _freezesBasis;

    public StressedMarket(ShockedQuotes shocked, IInputs market)
    {
        IEnumerable<InputKey> Unmoved(QuoteFamily family, Func<string, bool> isSelected) => market.Read(family.QuotedNames)
            .Where(isSelected).Select(name => family.Latest(name).InputKey).Except(shocked.Moved.Keys);
        bool Moves(QuoteFamily family) => shocked.Moved.Keys.Any(inputKey => FamilyOf(inputKey) == family);

        Latest = shocked.Moved;
        ImpliedSpreads = shocked.ImpliedSpreads;
        _securities = (
            from trade in market.Read(Trade.All)
            let price = trade.QuoteNames.SelectMany(name => market.Read(QuoteFamily.BondPrice.Latest(name))).Newest()
            where price is not null
            select (FollowedPrice.Of(trade).InputKey, (trade.Name, price))).ToDictionary();

        // A quote of an earlier date is also among yesterday's, and in the history.
        Past = shocked.Moved.Values.SelectMany(quotes => quotes).Where(quote => quote.Date < market.Date)
            .Select(quote => quote.Key)
            .SelectMany(key => new[] { key.Kind.Family.Earlier(key.Name).InputKey, key.Kind.Family.History(key.Name).InputKey })
            .ToHashSet();
        List<InputKey> modelled =
        [
            .. Unmoved(QuoteFamily.BondPrice, _ => true),
            .. Unmoved(QuoteFamily.Index, name => market.Read(IndexMember.Of(name)).Count > 0),
        ];
        var tranches = Unmoved(
            QuoteFamily.Tranches,
            name => market.Read(QuoteFamily.Tranches.Latest(name)).Any(quote => quote.Kind != QuoteKind.BaseCorrelation));
        if (shocked.PricesFollowModels)
        {
            Hidden = [.. modelled];
            _freezesCorrelation = !Moves(QuoteFamily.Tranches);
            _freezesBasis = !Moves(QuoteFamily.Index);
        }

        // After a member's default an index follows its members by itself.
        bool LosesMember(InputKey price) => market.Read(IndexMember.Of(price.Subject))
            .Any(member => shocked.Moved.ContainsKey(QuoteFamily.CreditEvents.Latest(member.Name).InputKey));
        _fixedPrices =
            [.. modelled.Except(Hidden).Concat(_freezesCorrelation ? [] : tranches).Where(price => !LosesMember(price))];
    }

    /// <summary>This market without the shocks, so that a price which follows its model also starts from that model.</summary>
    public StressedMarket Unmoved => this with
    {
        Latest = new Dictionary<InputKey, Quote[]>(),
        ImpliedSpreads = new Dictionary<string, SpreadMove>(),
        Past = [],
    };

    /// <summary>
    /// The unshocked market without the unshifted prices. Valuing a trade on it shows which inputs its model would read.
    /// </summary>
    public StressedMarket Unpriced =>
        Unmoved with { Hidden = [.. _fixedPrices.Where(price => FamilyOf(price) != QuoteFamily.Tranches)] };

    private IReadOnlyDictionary<InputKey, Quote[]> Latest { get; init; }

    private IReadOnlyDictionary<string, SpreadMove> ImpliedSpreads { get; init; }

    private HashSet<InputKey> Past { get; init; }

    /// <summary>The quoted prices that are hidden, so that their instruments are valued by their models.</summary>
    private HashSet<InputKey> Hidden { get; init; } = [];

    public override bool Touches(InputKey inputKey) =>
        Latest.ContainsKey(inputKey) || Past.Contains(inputKey) || Hidden.Contains(inputKey)
        || (_securities.TryGetValue(inputKey, out var security) && Hidden.Contains(security.Price.Key.InputKey));

    public override IReadOnlyList<object> Rows(InputKey inputKey, IReadOnlyList<object> stored)
    {
        var (issuer, price) = _securities[inputKey];
        return [new FollowedPrice(price, ImpliedSpreads.GetValueOrDefault(issuer, SpreadMove.None))];
    }

    public override IReadOnlyList<Quote> Quotes(InputKey inputKey, Func<Query<Quote>, IReadOnlyList<Quote>> read)
    {
        var stored = read(new(inputKey));
        if (Hidden.Contains(inputKey))
        {
            return [];
        }

        var moved = Latest[FamilyOf(inputKey)!.Latest(inputKey.Subject).InputKey];
        if (moved.FirstOrDefault(quote => quote.Kind.RangeError(quote.Value) is not null) is { } invalid)
        {
            throw new UnusableInputException(FormattableString.Invariant(
                $"the scenario takes {invalid.Key} to {invalid.Value:0.####}, but {invalid.Kind.RangeError(invalid.Value)}"));
        }

        return Latest.ContainsKey(inputKey)
            ? moved
            : [.. stored.Select(old => Array.Find(moved, quote => IsSameQuote(quote, old)) ?? old)];
    }

    public override bool Freezes(Type fit) =>
        (_freezesCorrelation && PoolFits.IsCorrelation(fit)) || (_freezesBasis && PoolFits.IsBasis(fit))
        || fit.IsAssignableTo(typeof(IPriceAnchor)) || fit == typeof(CollateralBalance);

    /// <summary>The unshifted prices that keep a value from responding to shocks that would move its model's value.</summary>
    public IEnumerable<InputKey> PinningPrices(IReadOnlySet<InputKey> reads, Func<IReadOnlySet<InputKey>> readsUnpriced)
    {
        var prices = reads.Where(_fixedPrices.Contains).ToList();
        if (prices.Count == 0)
        {
            return [];
        }

        var moved = reads.Union(readsUnpriced()).Where(Latest.ContainsKey).Select(FamilyOf).ToHashSet();
        return prices.Where(
            price => FamilyOf(price) == QuoteFamily.BondPrice ? moved.Count > 0 : moved.Overlaps(CreditFamilies));
    }

    public static Caveat PinnedCaveat(InputKey price) =>
        new(Status.Partial, $"the quoted price of {price.Subject} stands; shift it too, or add a follow row to the scenario");

    // Overrides all have the arrival 0.
    private static bool IsSameQuote(Quote one, Quote other) => one.Precedence.Arrival == other.Precedence.Arrival
        && (one.Precedence.Arrival != 0 || (one.Date == other.Date && one.Key.Identity == other.Key.Identity));

    private static QuoteFamily? FamilyOf(InputKey inputKey) => QuoteFamily.Of(inputKey)?.Family;
}
