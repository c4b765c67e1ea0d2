using RiskPipeline.Reporting.Formats;
using RiskPipeline.Shared.Results;
using RiskPipeline.Valuation.PortfolioLoss;
using static System.FormattableString;

namespace RiskPipeline.Host.Commands;

/// <summary>How a portfolio's loss is laid out for people.</summary>
internal static class LossText
{
    private const int Largest = 15;

    public static void Write(TextWriter output, LossReport report)
    {
        var total = report.Obligors.Sum(obligor => obligor.Exposure);
        var format = total >= 1e5 ? "{0:N0}" : total >= 10 ? "{0:N2}" : "{0:N6}";
        string Amount(double? amount) => string.Format(System.Globalization.CultureInfo.InvariantCulture, format, amount);
        string Share(double part, double whole) => whole > 0 ? Invariant($"{100 * part / whole:N2}") : "";

        var measures = new Section(
            "Loss",
            [new(""), new("Level", true), new("Amount", true), new("% of exposure", true), new("Lattice error", true)],
            [
                .. from each in report.Figures
                   where each.Name is null
                   let level = Invariant($"{each.Level:0.####%}")
                   select new[] { Label(each), level, Amount(each.Value), Share(each.Value, total), Amount(each.LatticeError) },
            ],
            report.Unit is { } unit ? Invariant($"Losses are added on a lattice of {unit:#,0.########}.") : null);

        var shortfall = report.Figures.Last(each => each.Measure == Measure.ExpectedShortfall);
        var parts = report.Figures.Where(each => each.Name is not null && each.Level == shortfall.Level).Zip(report.Obligors);
        var contributions = new Section(
            Invariant($"Largest contributions to the expected shortfall at {shortfall.Level:0.####%}"),
            [new("Name"), new("Exposure", true), new("Contribution", true), new("% of shortfall", true)],
            [
                .. from each in parts.OrderByDescending(each => each.First.Value).Take(Largest)
                   let part = each.First.Value
                   select new[] { each.Second.Name, Amount(each.Second.Exposure), Amount(part), Share(part, shortfall.Value) },
            ],
            report.Obligors.Count > Largest ? "--format csv and json list every name at every level." : null);

        var title = $"{Words.Count(report.Obligors.Count, "exposure")} of {Amount(total)} in all, {report.Model} model";
        TextReport.Write(output, title, [measures, contributions]);
    }

    private static string Label(LossFigure figure) =>
        char.ToUpperInvariant(figure.Measure[0]) + figure.Measure[1..].Replace('_', ' ');
}
