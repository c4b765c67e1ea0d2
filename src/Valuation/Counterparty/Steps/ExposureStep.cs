using System.Globalization;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Steps;

/// <summary>
/// Reports the detail behind a netting set's adjustments: exposure profiles, loss quantiles and the allocation to trades.
/// </summary>
internal sealed class ExposureStep(NettingSetValuer valuer) : NettingSetFigureStep(
    valuer,
    "netting-set-exposure",
    Stage.CloseOnly,
    Measure.CvaUnilateral,
    Measure.DvaUnilateral,
    Measure.CounterpartyCva,
    Measure.CounterpartyDva)
{
    public static IEnumerable<Figure> Profiles(Figure template, NettingSetCase set, CounterpartyRisk risk, DateOnly today) =>
    [
        .. risk.Profile.Count > 0 ? Today(template, set, today) : [],
        .. risk.Profile.Where(point => point.Day > 0).SelectMany(point => Profile(template, point, today)),
    ];

    protected override IEnumerable<Figure> Figures(Figure template, IInputs inputs)
    {
        var official = inputs.Get<ModelledRisk>(template.Id);
        var ours = inputs.Inherit(official);
        var set = inputs.Need<NettingSetCase>(template.Id);
        var adjustments = ours.ByAgreement[0].Adjustments;
        var model = Valuer.ModelOf(set.Row);
        var simulation = new NettingSetSimulation(set, model, inputs);
        var risk = (ours.Detail == ExposureDetail.All ? ours : simulation.Run(ExposureDetail.All)).ByAgreement[0];
        var closeOnlyMeasures = risk.Samples is null ? [] : model.ClosingMeasures(simulation.Carried(), inputs);
        IEnumerable<Figure> ByDate(string measure, Func<ProfilePoint, double?> amount) =>
            from point in risk.Profile
            where amount(point) is not null
            select template.Amount(measure, amount(point)!.Value) with { Bucket = inputs.Date.AddDays(point.Day).ToIso() };

        Figure[] figures =
        [
            .. CounterpartyView(template, adjustments, set.Pv),
            .. Unilateral(template, risk.Unilateral!),
            .. Profiles(template, set, risk, inputs.Date),
            .. ByDate(Measure.ExpectedInitialMargin, point => point.InitialMargin),
            .. risk.LossQuantiles.Select(quantile => Quantile(template, quantile.Probability, quantile.Loss)),
            .. Ratios(template, closeOnlyMeasures),
            .. set.Trades.Zip(risk.Allocation, (netted, part) => Allocated(template, netted, part)).SelectMany(rows => rows),
        ];
        var costs =
            from cost in risk.AllocatedCosts
            let measure = Measure.OfAllocation(cost.Key.MeasureName())
            from part in set.Trades.Zip(cost.Value, (netted, amount) => OfTrade(template, netted).Amount(measure, amount))
            select part.WithCaveats([.. official.Caveats, .. ours.Costs!.CaveatsOf(cost.Key)]);
        var capital = ByDate(Measure.ExpectedCapital, point => point.Capital)
            .Select(figure => figure.WithCaveats([.. official.Caveats, .. ours.Costs!.CaveatsOf(Adjustment.Kva)]));
        return [.. figures.Select(figure => figure.WithCaveats(official.Caveats)), .. capital, .. costs];
    }

    /// <summary>The CVA if we are taken never to default, and the DVA if the counterparty is.</summary>
    private static Figure[] Unilateral(Figure template, Adjustments unilateral) =>
    [
        template.Amount(Measure.CvaUnilateral, unilateral.Cva) with { StdError = unilateral.CvaError },
        template.Amount(Measure.DvaUnilateral, unilateral.Dva) with { StdError = unilateral.DvaError },
    ];

    /// <summary>The start of the profiles, which is what each side has at risk now, before any margin period.</summary>
    private static Figure[] Today(Figure template, NettingSetCase set, DateOnly today)
    {
        var exposure = set.Agreement.CurrentExposure(set.Pv);
        var levels = new ExposureLevels(exposure, set.Agreement.CurrentNegativeExposure(set.Pv), exposure);
        return Levels(template with { Bucket = today.ToIso() }, levels, suffix: "");
    }

    /// <summary>The figures as the counterparty sees them: its CVA is our DVA, and its DVA is our CVA.</summary>
    private static Figure[] CounterpartyView(Figure template, Adjustments ours, double pv) =>
    [
        template.Amount(Measure.CounterpartyCva, ours.Dva) with { StdError = ours.DvaError },
        template.Amount(Measure.CounterpartyDva, ours.Cva) with { StdError = ours.CvaError },
        template.Amount(Measure.CounterpartyRiskyPv, ours.Bccva - pv) with { StdError = ours.BccvaError },
    ];

    private static Figure Quantile(Figure template, double probability, double loss) =>
        template.Amount(Measure.LossQuantile, loss) with { Bucket = probability.ToString("0%", CultureInfo.InvariantCulture) };

    /// <summary>The exposures on one date of the profile, both unconditional and given the counterparty's default.</summary>
    private static IEnumerable<Figure> Profile(Figure template, ProfilePoint point, DateOnly today)
    {
        var dated = template with { Bucket = today.AddDays(point.Day).ToIso() };
        return [.. Levels(dated, point.Plain, suffix: ""), .. Levels(dated, point.GivenDefault, Measure.GivenDefault)];
    }

    /// <summary>The expected positive, expected negative and potential future exposure, if the model gives them.</summary>
    private static Figure[] Levels(Figure template, ExposureLevels? levels, string suffix)
    {
        if (levels is null)
        {
            return [];
        }

        return
        [
            template.Amount(Measure.PositiveExposure + suffix, levels.Positive),
            template.Amount(Measure.NegativeExposure + suffix, levels.Negative),
            template.Amount(Measure.PotentialExposure + suffix, levels.Potential),
        ];
    }

    /// <summary>One trade's part of the netting set's CVA and DVA.</summary>
    private static Figure[] Allocated(Figure template, NettedTrade netted, (double Cva, double Dva) part)
    {
        var tradeTemplate = OfTrade(template, netted);
        return [tradeTemplate.Amount(Measure.AllocatedCva, part.Cva), tradeTemplate.Amount(Measure.AllocatedDva, part.Dva)];
    }

    private static Figure OfTrade(Figure template, NettedTrade netted) =>
        template with { Scope = Scope.Trade, Id = netted.Trade.Id, Book = netted.Trade.Book };
}
