using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Formats;

/// <summary>How far each CoCo is from its trigger, and whether it has breached it.</summary>
internal static class CoCoSection
{
    // A breach is no figure. The reason of the trade's value says so in these documented words.
    private const string BreachNotice = "TRIGGER BREACHED";

    public static Section Of(IReadOnlyList<Figure> figures)
    {
        var distances = figures.Where(figure => figure is { Official: true, Measure: Measure.DistanceToTrigger })
            .ToLookup(distance => distance.RiskFactor, Names.Comparer);
        var rows =
            from value in figures
            where value is { Official: true, Scope: Scope.Trade, Measure: Measure.Pv }
            let distance = distances[value.Id].FirstOrDefault()
            let isBreached = value.Reason?.Contains(BreachNotice, StringComparison.Ordinal) == true
            where isBreached || distance is not null
            select new[]
            {
                value.Id, distance?.Id, isBreached ? null : DisplayTable.Cell(distance), isBreached ? "breached" : "not breached",
                (distance ?? value).Status.ToText(), isBreached ? value.Reason : null,
            };
        string[] headings = ["CoCo", "Bank", "Fall in assets to the trigger %", "State", "Status", "Why"];
        return DisplayTable.Of("CoCo triggers", headings, rows);
    }
}
