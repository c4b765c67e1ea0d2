using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.CirIntensities;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>A model in which the reference names and the two parties have CIR++ intensities.</summary>
internal abstract class CirValuer(string model, bool hasCopula) : NettingSetModel(model)
{
    // This is half of the spread volatility that is assumed for a name. A steep curve can force the CIR fit below it.
    private const double LowSpreadVolatility = 0.25;

    protected override string? UnsupportedReason(NettedTrade trade, NettingSetCase set) => trade.Swaps switch
    {
        [] => $"the {Name} model carries no {trade.Trade.Type}",
        [var only] when set.IsParty(only.Name) => $"its reference name, {only.Name}, is a party to it",
        _ => null,
    };

    public override CreditModel Credit(
        NettingSetCase set, Portfolio portfolio, CrossAssetModel market, Func<string, IInputs> marketOf)
    {
        // A party's intensity must fit its curve until the last payment, and a reference name's until its last trade ends.
        var horizons = portfolio.Trades.SelectMany(trade => trade.Swaps)
            .GroupBy(swap => swap.Name, swap => swap.Flows.End)
            .ToDictionary(ends => ends.Key, ends => ends.Max());
        var spreadCorrelation = CreditCorrelation(set.Row, FactorKind.Intensity);
        var correlated =
            market.Correlations.Factors.Where(factor => factor.Kind == FactorKind.Intensity).Select(factor => factor.Name);
        var volatileNames = horizons.Keys.Union(correlated).Union(spreadCorrelation == 0 ? [] : [portfolio.Counterparty]);
        foreach (var name in volatileNames.Order(StringComparer.Ordinal))
        {
            NoteLowVolatility(name, marketOf(name));
        }

        NotePartlyCarried(
            set,
            netted => netted.Legs is [BlackTrade { IndexCurve: not null }],
            ids => $"the {Name} model moves the index under {ids} apart from its members",
            marketOf(portfolio.Counterparty));
        var end = portfolio.End();
        foreach (var party in portfolio.Parties)
        {
            horizons[party] = end;
        }

        var names = horizons.OrderBy(name => name.Key, StringComparer.Ordinal)
            .ToDictionary(name => name.Key, name => Fit(name.Key, name.Value, marketOf(name.Key)));
        return new CirCredit(names, hasCopula) { SpreadCorrelation = spreadCorrelation };
    }

    /// <summary>Makes the figures partial if the set has trades whose risk the model carries only in part.</summary>
    /// <param name="describe">Gives the reason, from a list of their ids.</param>
    protected static void NotePartlyCarried(
        NettingSetCase set, Func<NettedTrade, bool> isAffected, Func<string, string> describe, IInputs inputs)
    {
        if (set.Trades.Where(isAffected).Select(netted => netted.Trade.Id).ToList() is [_, ..] ids)
        {
            inputs.Note(Status.Partial, describe(Names.ListFew(ids)));
        }
    }

    /// <summary>
    /// Notes if a name's fitted process falls far short of the assumed spread volatility. If the volatility is quoted or stated,
    /// the fit itself reports a miss.
    /// </summary>
    private void NoteLowVolatility(string name, IInputs inputs)
    {
        if (new SpreadVolatility(CurveKey.Parse(name).Issuer, inputs).OverOneYear() is not null)
        {
            return;
        }

        var curve = inputs.Need<CreditCurve>(name);
        var volatility = CirFit.SpreadVolatilityOf(inputs.Need<CirParameters>(name).Intensity, curve);
        if (volatility < LowSpreadVolatility)
        {
            var displayName = new ReferenceName(name, inputs).Name;
            inputs.Note(
                Status.Repaired,
                Invariant($"under {displayName}'s curve the {Name} model reaches a spread volatility of only {volatility:0%}"));
        }
    }

    /// <summary>
    /// A name's CIR++ intensity up to a horizon in years. The CIR part is scaled down, with a caveat, if it would exceed the
    /// curve's hazard rate.
    /// </summary>
    private FactorName Fit(string name, double horizon, IInputs inputs)
    {
        var curve = inputs.Need<CreditCurve>(name);
        var parameters = inputs.Need<CirParameters>(name);
        return inputs.Inherit(inputs.Attempt(name, attempt =>
        {
            var (fitted, scale) = parameters.On(curve, Names.Key(name), horizon);
            if (scale < 1)
            {
                var remedy = Invariant($"which the {Name} model scales to {scale:0.#%}, lowering its volatility");
                var displayName = new ReferenceName(name, attempt).Name;
                attempt.Note(Status.Repaired, $"{displayName}'s hazard rate has fallen below its CIR intensity, {remedy}");
            }

            return fitted;
        }));
    }
}
