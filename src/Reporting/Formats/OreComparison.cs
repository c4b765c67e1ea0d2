using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Formats;

/// <summary>The figures of each netting set that stand beside those of ORE's xva.csv.</summary>
public static class OreComparison
{
    private static readonly (string Measure, string Heading)[] Columns =
    [
        (Measure.CvaUnilateral, "CVA"), (Measure.DvaUnilateral, "DVA"), (Measure.Fba, "FBA"), (Measure.Fca, "FCA"),
        (Measure.Mva, "MVA"),
    ];

    /// <summary>Writes the table, unless the snapshot has no netting set.</summary>
    public static void Write(TextWriter output, Snapshot snapshot)
    {
        var sets = Pivot.Subjects(snapshot.Figures.Where(figure => figure.Official), Scope.NettingSet);
        var section = Pivot.Of("To compare with ORE's xva.csv", "Netting set", sets, Columns) with
        {
            Footnote = "CVA and DVA are unilateral here. Under collateral, ORE's FBA and FCA also fund the margin period.",
        };
        if (section.Rows.Count > 0)
        {
            TextReport.WriteSection(output, section);
        }
    }
}
