using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Contagion;

/// <summary>The contagion model, which observes a netting set's reference names and the two parties.</summary>
internal sealed class ContagionValuer(string name, bool isIndependent) : NettingSetModel(name)
{
    public static NettingSetModel Contagion { get; } = new ContagionValuer("contagion", isIndependent: false);

    /// <summary>A variant that gives the same trade prices but has no wrong-way risk.</summary>
    public static NettingSetModel Independent { get; } = new ContagionValuer("independent", isIndependent: true);

    /// <summary>One innovation process moves every spread, and it takes the counterparty's correlations.</summary>
    public override bool Honours(bool isCounterparty, AssetClass other) =>
        !isIndependent && isCounterparty && other != AssetClass.Credit;

    protected override string? UnsupportedReason(NettedTrade trade, NettingSetCase set)
    {
        if (trade.Pooled is not null)
        {
            return null;
        }

        if (trade.Swaps.Count == 0)
        {
            return $"the {Name} model carries no {trade.Trade.Type}";
        }

        return set.IsParty(trade.Trade.Name) ? $"its reference name, {trade.Trade.Name}, is a party to it" : null;
    }

    public override CreditModel Credit(
        NettingSetCase set, Portfolio portfolio, CrossAssetModel market, Func<string, IInputs> marketOf)
    {
        var inputs = marketOf(portfolio.Counterparty);
        var fits = new ContagionFits(set, inputs);
        var options = portfolio.Legs.OfType<BlackTrade>().Where(leg => leg.Factor.Kind == FactorKind.Spread).ToList();
        var underOptions = options.Where(option => option.IndexCurve is null).Select(option => option.Factor.Name);
        var names = portfolio.Names.Union([.. portfolio.Parties, .. underOptions])
            .Order(StringComparer.Ordinal)
            .ToDictionary(id => id, id => fits.OnChain(id, marketOf(id)));

        // An index's spread reacts to the hidden state as that of a typical member does.
        foreach (var index in options.Where(option => option.IndexCurve is not null).GroupBy(option => option.Factor.Name))
        {
            var curve = index.MaxBy(option => (option.Expiry, option.Forward))!.IndexCurve!;
            names[index.Key] = ChainName.Of(curve, ContagionName.FitSteepness(curve, Entity.DefaultAssetCorrelation).Steepness);
        }

        var signal = ContagionCredit.EvenSignal(inputs.Need<SignalFit>(portfolio.Counterparty).Strength);
        return new ContagionCredit(HiddenChain.Standard, signal, names) { IsIndependent = isIndependent };
    }

    public override IEnumerable<ModelMeasure> Measures(NettingSetCase set, IInputs inputs) =>
        [new(Measure.SignalStrength, null, inputs.Need<SignalFit>(set.Row.Counterparty).Strength)];

    public override IEnumerable<ModelMeasure> ClosingMeasures(NettingSetCase set, IInputs inputs) =>
        isIndependent ? [] : SpreadJumps(set, inputs);

    /// <summary>The jump in each reference name's spread if the counterparty defaults, in basis points.</summary>
    private static IEnumerable<ModelMeasure> SpreadJumps(NettingSetCase set, IInputs inputs)
    {
        const double BasisPointsPerUnit = 1e4;
        var fits = new ContagionFits(set, inputs);
        var counterparty = fits.WithLevels(set.Row.Counterparty);
        var rates = inputs.Need<DiscountCurve>(set.MainCurrency());
        var references = set.Trades.Where(netted => netted.IsOnCredit).SelectMany(netted => netted.Curves).Select(Names.Key);
        foreach (var reference in references.Except([Names.Key(set.Row.Counterparty)]).Order(StringComparer.Ordinal))
        {
            var jump = fits.WithLevels(reference).SpreadJumpOnDefaultOf(counterparty, rates);
            var curve = new ReferenceName(reference, inputs);
            yield return new(Measure.ContagionJump, $"{curve.Name} {curve.Key.Terms}".TrimEnd(), BasisPointsPerUnit * jump);
        }
    }
}
