using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Results;

/// <summary>Something that the reader of a figure must know. With <see cref="Status.Ok"/> it is only a remark.</summary>
/// <param name="IsFault">Whether the cause is a bug rather than the inputs, so that running again may help.</param>
public sealed record Caveat(Status Status, string Reason, bool IsFault = false);

/// <summary>Combines caveats into the status and the reason that a figure shows.</summary>
public static class Caveats
{
    public static Status Worst(this IEnumerable<Caveat> caveats) =>
        caveats.Select(caveat => caveat.Status).DefaultIfEmpty().Max();

    /// <summary>The first few reasons, worst status first, or null if there are none.</summary>
    public static string? Reason(this IReadOnlyCollection<Caveat> caveats) => caveats.Count == 0
        ? null
        : Names.ListFew(caveats.OrderByDescending(caveat => caveat.Status).Select(caveat => caveat.Reason).Distinct(), "; ");

    /// <summary>The reason of the first failure. There must be one, as there is if an outcome has no value.</summary>
    public static string FailureReason(this IEnumerable<Caveat> caveats) =>
        caveats.First(caveat => caveat.Status == Status.Failed).Reason;

    /// <summary>The caveats of a total, which name the parts that it leaves out and those that are not ok.</summary>
    public static IEnumerable<Caveat> OfTotal(this IEnumerable<(Status Status, string Id)> parts) =>
        from part in parts
        where part.Status != Status.Ok
        group part.Id by part.Status into ids
        orderby ids.Key descending
        select ids.Key == Status.Failed
            ? new Caveat(Status.Partial, $"leaves out {Names.ListFew(ids.Distinct())}")
            : new Caveat(ids.Key, $"{ids.Key.ToText()}: {Names.ListFew(ids.Distinct())}");

    public static string ToText(this Status status) => status.ToString().ToLowerInvariant();
}
