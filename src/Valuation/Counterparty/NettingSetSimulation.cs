using System.Numerics;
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
using RiskPipeline.Valuation.Counterparty.Costs;
using RiskPipeline.Valuation.Counterparty.Market;
using static System.FormattableString;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>What a simulation is for, which decides how many paths and threads it gets.</summary>
internal enum SimulationPurpose
{
    Official,

    /// <summary>A figure for the range over models, which has fewer paths by default.</summary>
    Comparison,

    /// <summary>A question that somebody is waiting for. It has the official paths, on several threads.</summary>
    WhatIf,
}

/// <summary>Runs the exposure engine on one netting set under one model, and notes whatever that has to leave out.</summary>
internal sealed class NettingSetSimulation(NettingSetCase set, NettingSetModel model, IInputs inputs)
{
    private const int DefaultPaths = 1024;
    private const int DefaultBatches = 8;

    // Quasi-random points gain less in more dimensions, so a market of several factors has this many times the paths.
    private const int MultipleOverSeveralFactors = 4;

    // A figure for the range over models has this many times fewer paths, in half as many batches.
    private const int ComparisonDivisor = 4;

    // A stated initial margin that is further than this factor from the model's is not a measure of the same risk.
    private const double MaxMarginScale = 5;

    public SimulationPurpose Purpose { get; init; }

    /// <summary>The tables that several valuations of the same netting set share, if any do.</summary>
    public TableCache? SharedTables { get; init; }

    /// <summary>The counterparty's default, after which there is nothing to simulate, or null if it is alive.</summary>
    public CreditEvent? CounterpartyDefault => new ReferenceName(set.Row.Counterparty, inputs).Default();

    /// <summary>Values the netting set under its own agreement. The range over models needs no running costs.</summary>
    public ModelledRisk Run(ExposureDetail detail = ExposureDetail.None)
    {
        var costs = Purpose == SimulationPurpose.Comparison ? null : new RunningCostInputs(set, inputs);
        var risk = Run([set.Agreement], detail, costs?.Terms);
        NoteMarginScale(risk.ByAgreement[0]);
        return risk with { Costs = costs, Detail = detail };
    }

    /// <summary>
    /// Values the netting set under each agreement, on the same paths. Those with one margin period of risk share a simulation.
    /// </summary>
    public ModelledRisk Run(
        IReadOnlyList<CollateralAgreement> agreements,
        ExposureDetail detail = ExposureDetail.None,
        RunningCostTerms? costs = null)
    {
        if (CounterpartyDefault is { } creditEvent)
        {
            inputs.Note(creditEvent.Caveat with { Reason = $"the counterparty {creditEvent.Caveat.Reason}" });
            return new DefaultedNettingSet(set, creditEvent, inputs).Value(agreements);
        }

        if (set.Trades.Count == 0)
        {
            return new([.. agreements.Select(_ => CounterpartyRisk.None(trades: 0))]);
        }

        if (set.Row.Cells.Text(BookRow.CaveatColumn) is { } caveat)
        {
            inputs.Note(Status.Partial, caveat);
        }

        NoteParties(agreements);
        var carried = Carried();
        var @case = Case(carried, agreements, detail, costs ?? RunningCostTerms.None);
        var risks = new CounterpartyRisk[agreements.Count];
        foreach (var samePeriod in agreements.Index().GroupBy(entry => entry.Item.MarginPeriod))
        {
            var request = @case.Request with { Agreements = [.. samePeriod.Select(entry => entry.Item)] };
            foreach (var (agreement, risk) in samePeriod.Zip(ExposureEngine.Evaluate(@case with { Request = request })))
            {
                risks[agreement.Index] = risk;
            }
        }

        return new(risks) { Measures = [.. model.Measures(carried, inputs), .. RateMeasures(@case.Portfolio)] };
    }

    /// <summary>The netting set as the model carries it. A trade that it cannot carry keeps only its certain payments.</summary>
    public NettingSetCase Carried()
    {
        var carried = set with { Trades = [.. set.Trades.Select(Carried)] };
        NoteIssuersWithSeveralCurves(carried);
        return carried;
    }

    /// <summary>The engine's input for some carried trades.</summary>
    public ExposureCase Case(
        NettingSetCase carried, IReadOnlyList<CollateralAgreement> agreements, ExposureDetail detail, RunningCostTerms costs)
    {
        var portfolio = carried.AsPortfolio(inputs, SharedTables);
        var market = new CrossAssetBuilder(carried, portfolio, model, inputs).Build(agreements);
        var request = new ExposureRequest(agreements, detail)
        {
            Simulation = Options(market),
            Costs = costs,
            SharedTables = SharedTables,
            ProfileDates = ProfileColumn.Dates(set.Row.Cells, inputs.Date),
        };
        return new(portfolio, model.Credit(carried, portfolio, market, _ => inputs), market, request);
    }

    /// <summary>The simulation options, with any stated number of paths rounded up to a power of two.</summary>
    public SimulationOptions Options(CrossAssetModel market)
    {
        var options = new SimulationOptions { Threads = Purpose == SimulationPurpose.WhatIf ? Environment.ProcessorCount : 1 };
        if (inputs.Settings().SimulationPaths is { } stated)
        {
            return options with { Paths = (int)BitOperations.RoundUpToPowerOf2((uint)stated), MinBatches = DefaultBatches };
        }

        var hasSeveralFactors = market.Correlations.Factors.Count(factor => factor.Kind != FactorKind.Intensity) > 1;
        var paths = hasSeveralFactors ? MultipleOverSeveralFactors * DefaultPaths : DefaultPaths;
        return Purpose == SimulationPurpose.Comparison
            ? options with { Paths = paths / ComparisonDivisor, MinBatches = DefaultBatches / 2 }
            : options with { Paths = paths, MinBatches = DefaultBatches };
    }

    private NettedTrade Carried(NettedTrade netted)
    {
        if (model.WhyNotCarried(netted, set) is { } unsupportedReason)
        {
            inputs.Note(Status.Partial, $"leaves out {netted.Trade.Id}: {unsupportedReason}");
            return netted.OnlyOwed();
        }

        foreach (var caveat in (netted.Pooled?.Caveats ?? []).Concat(netted.Simulated?.Caveats ?? []))
        {
            inputs.Note(caveat);
        }

        return netted;
    }

    private void NoteParties(IEnumerable<CollateralAgreement> agreements)
    {
        if (Names.Match(set.Own, set.Row.Counterparty))
        {
            throw new UnusableInputException($"the counterparty of {set.Row.Id} is our own entity, {set.Own}");
        }

        var collateralLoss = agreements.Max(agreement => agreement.Rehypothecation ? agreement.CollateralLoss ?? 0 : 0);
        foreach (var party in set.Parties)
        {
            var name = new ReferenceName(party, inputs);
            name.NoteAssumedTier();
            if (collateralLoss > 0 && collateralLoss > 1 - name.Recovery)
            {
                inputs.Note(Status.Ok, $"collateral_loss_pct is above {party}'s loss given default on an unsecured claim");
            }
        }
    }

    private void NoteMarginScale(CounterpartyRisk risk)
    {
        var agreement = set.Agreement;
        if (agreement.DynamicMargin is not { } dynamic || risk.Samples is null)
        {
            return;
        }

        double[] stated =
        [
            dynamic.HeldMultiple is null ? agreement.InitialMarginHeld : 0,
            dynamic.PostedMultiple is null ? agreement.InitialMarginPosted : 0,
        ];
        var modelled = risk.ModelledMargin;
        bool IsFar(double amount) => amount > 0 && Math.Abs(Math.Log(amount / modelled)) > Math.Log(MaxMarginScale);
        foreach (var amount in stated.Where(IsFar))
        {
            inputs.Note(
                Status.Partial,
                Invariant($"an initial margin of {amount:N0} is too far from the model's {modelled:N0} to scale it"));
        }
    }

    private void NoteIssuersWithSeveralCurves(NettingSetCase carried)
    {
        var curves = carried.Trades.SelectMany(netted => netted.Curves).Concat(set.Parties).Distinct(Names.Comparer);
        var issuers = curves
            .CountBy(curve => CurveKey.Parse(curve).Issuer, Names.Comparer)
            .Where(curveCount => curveCount.Value > 1)
            .Select(curveCount => curveCount.Key)
            .Order(Names.Comparer)
            .ToList();
        if (issuers.Count > 0)
        {
            inputs.Note(Status.Partial, $"leaves out that the several curves of {Names.ListFew(issuers)} default together");
        }
    }

    /// <summary>
    /// For each currency whose rates are simulated, the Hull-White volatility up to its last payment, the mean reversion and the
    /// error of the fit.
    /// </summary>
    private IEnumerable<ModelMeasure> RateMeasures(Portfolio portfolio)
    {
        const double BasisPointsPerUnit = 1e4;
        var ends =
            from leg in portfolio.Legs
            from risk in leg.Risks
            where risk.Factor.Kind == FactorKind.Rate
            group leg.End by risk.Factor.Name;
        foreach (var currency in ends.OrderBy(currency => currency.Key, StringComparer.Ordinal))
        {
            if (set.RateModels.Fit(currency.Key, inputs).Value is { } fit)
            {
                yield return new(
                    Measure.RateVolatility, currency.Key, BasisPointsPerUnit * fit.Model.Until(currency.Max()).Volatility);
                yield return new(Measure.MeanReversion, currency.Key, 100 * fit.Model.MeanReversion);
                yield return new(Measure.RateFitError, currency.Key, 100 * fit.WorstError);
            }
        }
    }
}
