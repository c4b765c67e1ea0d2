using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Risk;

/// <summary>
/// Computes the CS01 of the CDS that could hedge each quoted name: the parallel CS01 of the five-year contract, and the bucketed
/// CS01 of the contract at each quoted tenor. The totals use them to size the name's hedges.
/// </summary>
internal sealed class HedgeStep() : FigureStep("hedge", Stage.Risk)
{
    // A change of less than this in the value of a contract on one million is a solver's noise.
    private const double Noise = 1e-5;

    private static readonly SpreadShift Wider = new(1);

    /// <summary>The parallel CS01 of a name's five-year <see cref="HedgeContract"/>.</summary>
    public static double FiveYearCs01(string subject, IInputs inputs) =>
        Cs01(new(new(subject, inputs), Tenor.OfYears(5), inputs.Need<CreditCurve>(subject), inputs), subject, inputs);

    // We cannot trade protection on ourselves.
    public override IEnumerable<string> Subjects(IInputs inputs) =>
        inputs.Read(QuoteFamily.Cds.QuotedNames).Except(inputs.Read(Entity.Own).Select(own => own.Name), Names.Comparer);

    // A name without a curve needs no failed figure here, because its fit and its trades already report the failure.
    protected override IEnumerable<Figure> Placeholders(string subject, IInputs inputs) => [];

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        var name = new ReferenceName(subject, inputs);
        var fit = inputs.Get<CreditCurve>(subject);
        var curve = inputs.Inherit(fit);
        var template = new Figure(Scope.Name, name.Name, Measure.HedgeCs01) { Model = "isda", Currency = name.Currency };

        var fiveYears = new HedgeContract(name, Tenor.OfYears(5), curve, inputs);
        List<Figure> figures =
        [
            template.Amount(Measure.HedgeCs01, Cs01(fiveYears, subject, inputs)).WithCaveats(fit.Caveats),
            template.Ratio(Measure.HedgeCoupon, fiveYears.CouponBp).WithCaveats(fit.Caveats),
        ];
        if (inputs.Settings().Sensitivities == SensitivityDetail.Full)
        {
            // Informational caveats appear on the five-year contract, and are not repeated for every tenor.
            Caveat[] warnings = [.. fit.Caveats.Where(caveat => caveat.Status != Status.Ok)];
            figures.AddRange(
                ByTenor(template, name, subject, inputs).Select(row => row.WithCaveats([.. warnings, .. row.Caveats()])));
        }

        return figures;
    }

    /// <summary>
    /// The coupon and the CS01s of each tenor's contract. The bucket is the contract's tenor, and the risk factor is the tenor of
    /// the quote that moves. Quotes move cumulatively, as they do for trades.
    /// </summary>
    private static IEnumerable<Figure> ByTenor(Figure template, ReferenceName name, string subject, IInputs inputs)
    {
        var curve = inputs.Need<CreditCurve>(subject);
        var moves = BucketedRisk.BumpCumulatively(
            [.. BucketedRisk.ByTenor(Wider, name: null, name.CdsQuotes, inputs.Date)],
            (inputs, curve),
            applyShift: (market, shift) => market.UnderShared(shift),
            revalue: market => market.Get<CreditCurve>(subject),
            isDone: _ => false);

        for (var index = 0; index < moves.Count; index++)
        {
            var tenor = moves[index].Shift.Bucket!;
            var contract = new HedgeContract(name, Tenor.TryParse(tenor)!.Value, curve, inputs);
            var row = template with { Bucket = tenor };

            // A contract's value does not depend on the quotes of longer tenors.
            var cs01s = moves.Take(index + 1).Select(move => Cs01(row, contract, move)).ToList();

            // A quote that the fit has left out moves nothing, so its tenor needs no contract.
            if (!IsNoise(cs01s[^1]))
            {
                yield return row.Ratio(Measure.HedgeCoupon, contract.CouponBp);
                foreach (var cs01 in cs01s.Where(cs01 => !IsNoise(cs01)))
                {
                    yield return cs01;
                }
            }
        }
    }

    private static double Cs01(HedgeContract contract, string subject, IInputs inputs) =>
        contract.Pv(inputs.UnderShared(Wider).Need<CreditCurve>(subject)) - contract.Pv(inputs.Need<CreditCurve>(subject));

    private static Figure Cs01(Figure row, HedgeContract contract, BucketChange<CreditCurve> move)
    {
        var change = move.After.Value is { } after ? contract.Pv(after) - contract.Pv(move.Before) : (double?)null;
        return (row with { RiskFactor = move.Shift.Bucket, Value = change })
            .WithCaveats([.. move.After.Caveats.Where(caveat => caveat.Status == Status.Failed)]);
    }

    private static bool IsNoise(Figure cs01) => cs01.Value is { } change && Math.Abs(change) <= Noise;
}
