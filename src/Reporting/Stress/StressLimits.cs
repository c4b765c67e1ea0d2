using RiskPipeline.Reporting.Limits;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Stress;

/// <summary>Holds a scenario that is not stored against the limits on stresses, as a close would if it were.</summary>
internal static class StressLimits
{
    /// <summary>The headroom of each such limit under the scenario. It has no value before the scenario.</summary>
    public static IEnumerable<Stressed> Of(string scenario, IReadOnlyList<Stressed> results, IInputs inputs)
    {
        var measures = Measure.Values.Select(Measure.OfStress).ToHashSet();
        var changes = results.Select(result => result.AsChange(scenario)).ToList();
        return
            from limit in inputs.Read(RiskLimit.All)
            where measures.Contains(limit.Measure) && (limit.RiskFactor is null || Names.Match(limit.RiskFactor, scenario))
            from check in LimitCheck.Of(limit, changes)
            let id = limit.Id is null ? $"{limit.Key} {check.Figure.Id}".TrimEnd() : limit.Key
            let headroom = check.Figures().First() with { Id = id, RiskFactor = null }
            select new Stressed(headroom with { Value = null }, headroom);
    }
}
