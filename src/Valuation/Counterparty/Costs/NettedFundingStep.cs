using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty.Market;

namespace RiskPipeline.Valuation.Counterparty.Costs;

/// <summary>
/// Reports the book's FVA when the netting sets that are funded in one currency share their cash. It is the sum of their own
/// FVAs, less the saving of <see cref="FundingNetting"/>.
/// </summary>
internal sealed class NettedFundingStep(NettingSetValuer valuer) : FigureStep("netted-funding", Stage.CloseOnly)
{
    // In this model names move independently of each other, so a name has the same paths in every netting set.
    private readonly NettingSetModel _model = valuer.Models.OfType<IntensityValuer>().Single();

    public override IEnumerable<string> Subjects(IInputs inputs) =>
        FundingQuotes.Exist(inputs) && inputs.Read(NettingSet.All).Count > 0 ? [Trade.WholeBook] : [];

    protected override IEnumerable<Figure> Placeholders(string subject, IInputs inputs) =>
        [new(Scope.Book, Trade.WholeBook, Measure.NettedFva) { Currency = inputs.ReportingCurrency() }];

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        var template = Placeholders(subject, inputs).Single();
        var separate = inputs.ValueUnits(Scope.NettingSet).SelectMany(inputs.Figures)
            .Where(figure => figure.Measure == Measure.Fva)
            .ToList();
        var valued = separate.FindAll(fva => fva.Value is not null);
        double Rate(Figure figure) => inputs.FxRate(figure.Currency!, template.Currency!);

        Estimate Netted(IInputs attempt)
        {
            var savings = valued.Select(fva => attempt.Need<NettingSetCase>(fva.Id))
                .Where(set => set.Trades.Count > 0 && new ReferenceName(set.Row.Counterparty, attempt).Default() is null)
                .GroupBy(set => FundingQuotes.CurrencyOf(set.Row, attempt))
                .Select(sets => Saving([.. sets], sets.Key, template.Currency!, attempt))
                .ToList();
            return new(
                valued.Sum(fva => Rate(fva) * fva.Value!.Value) - savings.Sum(saving => saving.Value),
                valued.Sum(fva => Rate(fva) * fva.StdError ?? 0) + savings.Sum(saving => saving.StdError));
        }

        var netted = inputs.Attempt(Measure.NettedFva, Netted);
        Caveat[] none = valued.Count == 0 ? [new(Status.Failed, "no netting set has an FVA")] : [];
        var ofSets = separate.Select(fva => (fva.Status, fva.Id)).OfTotal();
        var ofSaving = netted.Caveats.Where(caveat => caveat.Status != Status.Ok);
        return [template.Estimated(Measure.NettedFva, netted.Value).WithCaveats([.. none, .. ofSets, .. ofSaving])];
    }

    private Estimate Saving(List<NettingSetCase> stored, string funding, string reporting, IInputs inputs)
    {
        var spreads = FundingQuotes.Spreads(funding, inputs);
        if (stored.Count < 2 || spreads.Borrowing == spreads.Lending)
        {
            return Estimate.Zero;
        }

        // One model of each currency's rates must serve all the sets.
        var rates = valuer.RateModelsOf(stored.SelectMany(set => set.Trades, (_, netted) => netted.Trade), inputs.Date);
        var sets = stored.ConvertAll(set => valuer.Net(set.Row, [.. set.Trades.Select(netted => netted.Trade)], inputs, rates))
            .ConvertAll(set => new NettingSetSimulation(set, _model, inputs).Carried());
        var portfolios = sets.ConvertAll(set => set.AsPortfolio(inputs));
        var all = portfolios[0] with { Trades = [.. portfolios.SelectMany(portfolio => portfolio.Trades)] };
        if (all.Breaks() is not [_, ..] breaks)
        {
            return Estimate.Zero;
        }

        var market = SharedMarket(sets[0] with { Trades = [.. sets.SelectMany(set => set.Trades)] }, all, funding, inputs);
        var netting = new FundingNetting(breaks, new NettingSetSimulation(sets[0], _model, inputs).Options(market));
        foreach (var (set, portfolio) in sets.Zip(portfolios).Where(each => each.Second.End() > 0))
        {
            var credit = _model.Credit(set, portfolio, market, _ => inputs) with { SpreadCorrelation = 0 };
            var request = new ExposureRequest([set.Agreement with { DynamicMargin = null }]);
            netting.Add(new(portfolio, credit, market, request), inputs.FxRate(set.Row.Currency, reporting));
        }

        return netting.Saving(spreads);
    }

    /// <summary>The market of all the trades, without any link to a party's credit.</summary>
    private CrossAssetModel SharedMarket(NettingSetCase merged, Portfolio portfolio, string currency, IInputs inputs)
    {
        var market = new CrossAssetBuilder(merged, portfolio, _model, inputs).Build([CollateralAgreement.None], currency);
        List<MarketFactor> factors = [.. market.Correlations.Factors.Where(factor => factor.Kind != FactorKind.Intensity)];
        return market with
        {
            Observed = factors,
            Correlations = new(factors, (first, second) => market.Correlations.Find(first, second)!.Value),
            Devaluations = new Dictionary<Party, Devaluation>(),
        };
    }
}
