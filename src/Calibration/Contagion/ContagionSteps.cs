using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Contagion;

/// <summary>How steeply a name's intensity rises with the hidden state: a slow parameter, set by its asset correlation.</summary>
internal sealed class SteepnessStep() : Step<SteepnessFit>("contagion-steepness", Stage.SlowCalibration)
{
    private const double DefaultAssetCorrelation = 0.3;

    public static Column AssetCorrelation { get; } = Column.Percent("asset_correlation_pct");

    public override IEnumerable<string> Subjects(IInputs inputs) => ContagionNameStep.Observed(inputs);

    protected override SteepnessFit Run(string subject, IInputs inputs)
    {
        var correlation = inputs.Entity(subject)?.Cells.Fraction(AssetCorrelation) ?? DefaultAssetCorrelation;
        SteepnessFit Fit(IInputs market) => ContagionName.FitSteepness(market.Need<CreditCurve>(subject), correlation);

        // A defaulter's steepness says how much its default tells about the survivors.
        var name = new ReferenceName(subject, inputs);
        var fit = name.Default() is { } creditEvent
            ? inputs.With(new BeforeDefault(subject, creditEvent.Date)).Attempt(subject, Fit).Value
                ?? throw new UnusableInputException($"{name.Name} has no usable CDS quotes from before its default")
            : StartOfDay.Fit(inputs, Fit);
        if (fit.OutOfReach)
        {
            inputs.Note(Status.Repaired, FormattableString.Invariant(
                $"{name.Name}'s asset_correlation_pct asks for a default correlation of {fit.TargetCorrelation:0.#%}; the contagion model reaches {fit.Correlation:0.#%}"));
        }

        return fit;
    }

    private sealed record BeforeDefault(string Name, DateOnly Default) : Scenario
    {
        public override bool Touches(Topic topic) =>
            topic == QuoteFamily.CreditEvents.Latest(Name).Topic || topic == QuoteFamily.Cds.Latest(Name).Topic
                || topic == QuoteFamily.Recovery.Latest(Name).Topic;

        public override IReadOnlyList<Quote> Quotes(Topic topic, Func<Query<Quote>, IReadOnlyList<Quote>> read) =>
        [
            .. read(QuoteFamily.Of(topic)!.Value.Family.History(Name))
                .Where(quote => quote.Date < Default).GroupBy(quote => quote.Key).Select(series => series.Last()),
        ];
    }
}

/// <summary>A name's intensities, which reprice its credit curve: the quick fit.</summary>
internal sealed class ContagionNameStep() : Step<ContagionName>("contagion", Stage.SlowCalibration)
{
    /// <summary>The names that some netting set observes.</summary>
    public static IEnumerable<string> Observed(IInputs inputs) => inputs.Read(NettingSet.All) is [_, ..] sets
        ?
        [
            .. sets.Select(set => set.Counterparty),
            .. inputs.Read(Entity.Us).Select(us => us.Name),
            .. inputs.Read(Trade.All).Where(trade => trade is { NettingSet: not null, Type: "cds" }).Select(trade => trade.Name),
        ]
        : [];

    public override IEnumerable<string> Subjects(IInputs inputs) => Observed(inputs);

    protected override ContagionName Run(string subject, IInputs inputs) =>
        ContagionName.Fit(inputs.Need<CreditCurve>(subject), inputs.Need<SteepnessFit>(subject).Steepness);
}

/// <summary>How fast the market learns the hidden state, from a counterparty's spread volatility.</summary>
internal sealed class SignalStep() : Step<SignalFit>("contagion-signal", Stage.SlowCalibration)
{
    public static Column SpreadVolatility { get; } = Column.NotNegative("spread_vol_pct");

    public override IEnumerable<string> Subjects(IInputs inputs) => inputs.Read(NettingSet.All).Select(set => set.Counterparty);

    protected override SignalFit Run(string subject, IInputs inputs)
    {
        if (inputs.Entity(subject) is not { } entity || entity.Cells.Fraction(SpreadVolatility) is not { } volatility)
        {
            return new(Strength: 1, OutOfReach: false);
        }

        var fit = inputs.Need<ContagionName>(subject).FitSignal(volatility, inputs.Need<DiscountCurve>(entity.Currency));
        if (fit.OutOfReach)
        {
            inputs.Note(
                Status.Repaired,
                $"{entity.Name}'s spread_vol_pct is beyond the contagion model, which takes its strongest signal");
        }

        return fit;
    }
}
