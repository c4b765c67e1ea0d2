using RiskPipeline.Quant.Structural.FirmValue;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Firms;

internal sealed record PutFits(IReadOnlyDictionary<string, Outcome<PutFit>> ByModel);

/// <summary>The start-of-day fits of Geske's, Zhou's and Heston's models to puts, and the quick part on top of them.</summary>
internal sealed class PutFitsStep() : Step<PutFits>("put-fits", Stage.SlowValuation)
{
    /// <summary>Of a put's price.</summary>
    private const double PoorFit = 0.25;

    private static readonly (string Name, Func<Cells, PutModel> Family)[] Families =
    [
        ("geske", _ => PutModel.Geske),
        ("zhou", row => row.Number(FirmColumns.JumpIntensity) is { } intensity ? PutModel.Zhou(intensity) : PutModel.Zhou()),
        ("heston", row => row.Number(FirmColumns.VarianceSpeed) is { } speed ? PutModel.Heston(speed) : PutModel.Heston()),
    ];

    public static FirmModel[] Models { get; } =
        [.. Families.Select(each => new FirmModel(each.Name, firm => View(firm, each.Name)))];

    protected override PutFits Run(string subject, IInputs inputs)
    {
        PutFit Fit(IInputs market, Func<Cells, PutModel> family)
        {
            var firm = new ListedFirm(subject, market);
            return PutFit.Calibrate(PutQuotes.Market(firm), family(firm.Row));
        }

        return new(Families.ToDictionary(
            each => each.Name, each => inputs.Attempt(subject, own => StartOfDay.Fit(own, market => Fit(market, each.Family)))));
    }

    private static FirmView? View(ListedFirm firm, string model)
    {
        if (!firm.Has(QuoteKind.PutPrice) || !firm.Has(QuoteKind.SharePrice))
        {
            return null;
        }

        var (inputs, market) = (firm.Inputs, PutQuotes.Market(firm));
        var fit = inputs.Inherit(inputs.Need<PutFits>(firm.Name).ByModel[model]).Follow(market);
        if (fit.AtBounds.Any())
        {
            inputs.Note(Status.Ok, $"{firm.Name}: the {model} fit ends on a bound of its {string.Join(" and ", fit.AtBounds)}");
        }

        if (fit.WorstError > PoorFit)
        {
            inputs.Note(
                Status.Ok, FormattableString.Invariant($"{firm.Name}: the {model} fit misses a put by {fit.WorstError:0%}"));
        }

        var today = LeveredFirm.FromEquity(firm.Equity, firm.Debt, fit.Firm.Dynamics);
        return FirmView.Of(today, firm.Equity, Math.Sqrt(today.Dynamics.LogVariance(1)), fit.WorstError);
    }
}
