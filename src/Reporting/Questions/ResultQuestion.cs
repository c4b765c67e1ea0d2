using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Questions;

/// <summary>A question that is answered by listing some measures of the stored results.</summary>
internal sealed class ResultQuestion(
    string name, string summary, string title, HashSet<string> measures, Func<List<Figure>, IEnumerable<Section>> sections)
    : Question(name, summary, [.. ReportRequest.SourceParameters, .. ReportRequest.FilterParameters])
{
    public static ResultQuestion Risk { get; } = new(
        "risk",
        "List sensitivities by name, tenor, sector, book and counterparty, and the CDS that hedge each name.",
        "Risk",
        [
            .. Measure.Sensitivities, .. Measure.OfAdjustments.Keys, Measure.CvaMemberCs01,
            Measure.MemberCs01, Measure.MemberJumpToDefault, Measure.IndexDelta, Measure.DiscountIr01, Measure.AssetVega,
            Measure.HedgeCs01, Measure.HedgeCoupon, Measure.HedgeNotional, Measure.CvaHedgeNotional, Measure.NetHedgeNotional,
            .. Measure.Sensitivities.Select(Measure.OfHedgesHeld), .. Measure.Sensitivities.Select(Measure.OfNet),
        ],
        RiskSections.Sensitivities);

    public static ResultQuestion Capital { get; } = new(
        "capital",
        "List a snapshot's CVA capital under BA-CVA and SA-CVA, and its exposures at default under SA-CCR.",
        "Capital",
        [
            Measure.Ead, Measure.EffectiveMaturity, Measure.CapitalRiskWeight, Measure.StandaloneCapital, Measure.ReducedCapital,
            Measure.FullCapital, .. CapitalMeasure.All,
        ],
        CapitalSections.All);

    public override Answer Ask(ReportRequest request)
    {
        // Only a close has capital.
        var source = (this == Capital ? request with { PrefersLive = false } : request).ResolveSource();
        if (this == Capital && source.Close is null)
        {
            throw new Shared.RefusedException("capital is worked out at a close; there is none for the live market");
        }

        var figures = request.Filtered(source.Figures().Where(figure => measures.Contains(figure.Measure)), figure => figure);
        return new(
            $"{title} at {source}",
            ResultRow.Columns,
            figures.Select(figure => ResultRow.Of(source.AsOf.Date, source.Close?.Version, figure).Cells()),
            sections(figures).Append(Pivot.Reasons("Needs attention", figures.Where(figure => figure.Status != Status.Ok))));
    }
}
