using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty;

namespace RiskPipeline.Valuation.Risk;

/// <summary>One risk factor's part of a shift, and the buckets into which that splits.</summary>
internal sealed record BucketLadder(BucketShift Whole, IReadOnlyList<BucketShift> Buckets);

/// <summary>A shift to which a netting set's adjustments are sensitive.</summary>
internal sealed record NettingSetMove(string Measure, Scenario Shift)
{
    /// <summary>The shift's parts, which together move every quote once. There are none if it is not split.</summary>
    public IReadOnlyList<BucketLadder> Ladders { get; init; } = [];

    /// <summary>The buckets that shift all names at once, or null if the shift is not split in that way.</summary>
    public IReadOnlyList<BucketShift>? TogetherByTenor { get; init; }

    /// <summary>Whether it moves only the fits of the model of credit, and no trade's mark.</summary>
    public bool MovesOnlyCreditModel { get; init; }

    /// <summary>This move with one part for each risk factor.</summary>
    public NettingSetMove WithoutTenors() => this with
    {
        Ladders = [.. Ladders.Select(ladder => ladder.Whole.Name is null ? ladder : ladder with { Buckets = [] })],
        TogetherByTenor = TogetherByTenor is null ? null : [new(Shift, Name: null)],
    };
}

/// <summary>Lists the market risks of one netting set, judged by the input keys that its valuation has read.</summary>
internal sealed class NettingSetRisks(NettingSetCase set, IReadOnlySet<InputKey> reads, IInputs inputs)
{
    /// <summary>The names that get a jump to default: the counterparty and each single reference name that survives.</summary>
    public IEnumerable<string> Defaulters => TradedNames(onPools: false)
        .Prepend(set.Row.Counterparty)
        .Distinct(Names.Comparer)
        .Where(name => !Names.Match(name, set.Own) && DependsOnDefaultOf(name))
        .Select(name => new ReferenceName(name, inputs))
        .Where(reference => reference.Default() is null)
        .Select(reference => reference.Name);

    /// <summary>
    /// The members of the set's index CDS whose CS01 is in an index's part. Those under a tranche or an index option are left
    /// out, because such a trade's tables do not tell one member's risk from another's.
    /// </summary>
    public HashSet<string> IndexMembers()
    {
        IEnumerable<string> MembersUnder(IEnumerable<Trade> trades) =>
            trades.SelectMany(trade => inputs.Read(IndexMember.Of(trade.Name))).Select(member => member.Name);

        var onPools = set.Trades.Select(netted => netted.Trade).Where(IsOnPool).ToLookup(trade => trade.Type == "index_cds");
        var members = MembersUnder(onPools[true]).ToHashSet(Names.Comparer);
        members.ExceptWith([.. MembersUnder(onPools[false]), .. set.Parties, .. TradedNames(onPools: false)]);
        return members;
    }

    /// <summary>Each shift that affects the netting set, with its buckets.</summary>
    public IEnumerable<NettingSetMove> Moves()
    {
        var spreads = new SpreadShift(1);
        var singleNameQuotes =
            Moved(spreads).Where(quote => quote.Key.InputKey == QuoteFamily.Cds.Latest(quote.Key.Name).InputKey);
        yield return new(Measure.Cs01, spreads)
        {
            Ladders = ByName(spreads, QuotedSubjects(spreads), byTenor: true),
            TogetherByTenor = [.. BucketedRisk.ByTenor(spreads, name: null, singleNameQuotes, inputs.Date)],
        };

        var recoveries = new RecoveryShift();
        yield return new(Measure.Recovery01, recoveries)
        {
            Ladders = ByName(recoveries, Subjects(recoveries), byTenor: false),
            TogetherByTenor = [new(recoveries, Name: null)],
        };

        var rates = new RateShift();
        var byCurrency = CurveBuckets.Of(rates, Moved(rates), inputs).GroupBy(bucket => bucket.Name);
        yield return new(Measure.Ir01, rates)
        {
            Ladders = [.. byCurrency.Select(buckets => new BucketLadder(new(rates, buckets.Key), [.. buckets]))],
        };
        yield return new(Measure.Correlation01, new AssetCorrelationShift()) { MovesOnlyCreditModel = true };

        (string Measure, Scenario Shift)[] ofShares =
        [
            (Measure.EquityDelta, new ShareShift()),
            (Measure.EquityVega, VolatilityBumps.OfShares(Subjects(QuoteFamily.EquityOptions), inputs)),
        ];
        foreach (var (measure, shift) in ofShares.Where(risk => Moved(risk.Shift).Count > 0))
        {
            yield return new(measure, shift)
            {
                Ladders = ByName(shift, QuotedSubjects(shift), byTenor: measure == Measure.EquityVega),
            };
        }

        (string Measure, Scenario Shift, bool ByTenor)[] ofCurrencies =
        [
            (Measure.RateVega, new RateVolatilityShift(), true),
            (Measure.TenorBasis01, new TenorBasisShift(), false),
            (Measure.FxDelta, new FxShift(), false),
            (Measure.FxBasis01, new FxBasisShift(), false),
            (Measure.FxVega, new FxVolatilityShift(), true),
            (Measure.Funding01, new FundingShift(), true),
        ];
        foreach (var (measure, shift, byTenor) in ofCurrencies.Where(risk => Moved(risk.Shift).Count > 0))
        {
            var names = QuotedSubjects(shift).Select(Names.Key).Distinct().Order(StringComparer.Ordinal);
            List<BucketShift> parts = [.. names.Select(name => new BucketShift(shift, name))];

            // The two pairs of a cross are shifted one after the other, so that they offset exactly.
            yield return new(measure, shift)
            {
                Ladders = byTenor ? parts.ConvertAll(part => Ladder(part, byTenor)) : [new(new(shift, Name: null), parts)],
            };
        }

        var volatilities = new SpreadVolatilityShift();
        var withVolatilities = QuotedSubjects(volatilities).Concat(Subjects(volatilities).Where(StatesSpreadVolatility)).ToList();
        if (withVolatilities.Count > 0)
        {
            yield return new(Measure.SpreadVega, volatilities)
            {
                Ladders = ByName(volatilities, withVolatilities, byTenor: false),
            };
        }
    }

    /// <summary>The quotes that the valuation has read and that a scenario shifts.</summary>
    private List<Quote> Moved(Scenario move) => BucketedRisk.Moved(move, reads, inputs);

    private bool DependsOnDefaultOf(string name) => reads.Contains(QuoteFamily.CreditEvents.Latest(name).InputKey);

    private bool StatesSpreadVolatility(string name) => inputs.Entity(name)?.Cells.Has(SpreadVolatility.Setting) == true;

    private bool IsOnPool(Trade trade) => trade.IsOnPool || inputs.IsIndexOption(trade);

    private string DisplayName(string name) => new ReferenceName(name, inputs).Name;

    /// <summary>The pools, or else the single names, that the netting set's trades refer to.</summary>
    private IEnumerable<string> TradedNames(bool onPools) => set.Trades
        .Select(netted => netted.Trade)
        .Where(trade => IsOnPool(trade) == onPools)
        .Select(trade => trade.Name)
        .Distinct(Names.Comparer)
        .Order(Names.Comparer);

    /// <summary>The subjects of the input keys that the valuation has read and that a scenario changes.</summary>
    private IEnumerable<string> Subjects(Scenario move) => reads.Where(move.Touches).Select(inputKey => inputKey.Subject);

    /// <summary>The subjects whose latest quotes of one family the valuation has looked for.</summary>
    private IEnumerable<string> Subjects(QuoteFamily family) =>
        reads.Where(inputKey => QuoteFamily.Of(inputKey) == (family, QuoteHorizon.Latest)).Select(inputKey => inputKey.Subject);

    /// <summary>The subjects that have at least one quote for a scenario to shift.</summary>
    private IEnumerable<string> QuotedSubjects(Scenario move) => Moved(move).Select(quote => quote.Key.InputKey.Subject);

    /// <summary>
    /// Splits a shift by name: first the two parties, then the single names, then the indices, and then any others. An index
    /// moves together with those of its members that have no bucket yet.
    /// </summary>
    private List<BucketLadder> ByName(Scenario move, IEnumerable<string> movedNames, bool byTenor)
    {
        // A name is removed from this set when it gets its part, so that none moves twice.
        var remaining = movedNames.ToHashSet(Names.Comparer);
        var names = set.Parties.Concat(TradedNames(onPools: false)).Where(remaining.Remove);
        List<BucketShift> parts = [.. names.Select(name => new BucketShift(move, DisplayName(name)))];
        foreach (var index in TradedNames(onPools: true))
        {
            remaining.Remove(index);
            var members = inputs.Read(IndexMember.Of(index)).Select(member => member.Name).Where(remaining.Remove);
            parts.Add(new(move, index) { Members = members.ToHashSet(Names.Comparer) });
        }

        parts.AddRange(remaining.Order(Names.Comparer).Select(name => new BucketShift(move, DisplayName(name))));
        return parts.ConvertAll(part => Ladder(part, byTenor));
    }

    /// <summary>One risk factor's part of a shift, which may be split by the tenors of its quotes.</summary>
    private BucketLadder Ladder(BucketShift part, bool byTenor)
    {
        var buckets = byTenor ? BucketedRisk.ByTenor(part.Whole, part.Name, Moved(part), inputs.Date) : [];
        return new(part, [.. buckets.Select(bucket => bucket with { Members = part.Members })]);
    }
}
