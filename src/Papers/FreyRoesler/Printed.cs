namespace RiskPipeline.Papers.FreyRoesler;

/// <summary>Sets our figures beside a printed row.</summary>
internal static class Printed
{
    public const string NotIdentified =
        "The parameters of Symmetric are not printed, and its quotes do not identify them. Ours are one fit among many.";

    /// <summary>Pairs our entries with a row's printed values, and puts the row's name in front of their labels.</summary>
    /// <param name="cause">The cause to show where our value and the printed one differ.</param>
    public static IEnumerable<Entry> Row(string row, IEnumerable<Entry> ours, decimal[] printed, string cause) => ours
        .Zip(printed, (entry, published) => entry with { Label = $"{row}, {entry.Label}", Published = published })
        .Select(entry => entry.WithCauseIfDifferent(cause));

    /// <summary>
    /// Pairs our entries with a scenario's row. If we fitted its parameters, that is the cause of any difference.
    /// </summary>
    public static IEnumerable<Entry> Row(RiskScenario scenario, IEnumerable<Entry> ours, decimal[] printed, string cause) =>
        Row(scenario.Name, ours, printed, scenario.IsOurFit ? NotIdentified : cause);

    /// <summary>An entry in basis points. An error of 0 means that the value was not simulated.</summary>
    public static Entry InBasisPoints(string label, double value, double error) =>
        new(label, RiskScenario.BasisPoints * value) { StdError = error > 0 ? RiskScenario.BasisPoints * error : null };
}
