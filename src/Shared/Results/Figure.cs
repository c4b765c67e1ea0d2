namespace RiskPipeline.Shared.Results;

/// <summary>One row of the results table, without its date and version.</summary>
/// <param name="Value">The number, or null if the figure failed.</param>
public sealed record Figure(string Scope, string Id, string Measure, double? Value = null)
{
    public string? RiskFactor { get; init; }

    public string? Bucket { get; init; }

    public string? Model { get; init; }

    public bool Official { get; init; } = true;

    public double? StdError { get; init; }

    /// <summary>The currency, or null for a figure that is not an amount.</summary>
    public string? Currency { get; init; }

    public Status Status { get; init; }

    public string? Reason { get; init; }

    /// <summary>The book whose totals it counts in.</summary>
    public string? Book { get; init; }

    /// <summary>A figure of the same subject, model and currency, with another measure and value.</summary>
    public Figure Amount(string measure, double? value) => this with { Measure = measure, Value = value };

    /// <summary>A figure like that of <see cref="Amount"/>, but without a currency.</summary>
    public Figure Ratio(string measure, double? value) => Amount(measure, value) with { Currency = null };

    /// <summary>The figure as it is published: with its status and reason, and failed unless it is a finite number.</summary>
    public Figure WithCaveats(IReadOnlyCollection<Caveat> caveats)
    {
        var isFinite = Value is { } value && double.IsFinite(value) && double.IsFinite(StdError ?? 0);
        var status = caveats.Count == 0 ? Status.Ok : caveats.Worst();
        if (status != Status.Failed && !isFinite)
        {
            return WithCaveats([new(Status.Failed, "the model gave no finite number"), .. caveats]);
        }

        // Adding zero turns -0 into 0.
        return status == Status.Failed
            ? this with { Status = status, Reason = caveats.Reason(), Value = null, StdError = null }
            : this with { Status = status, Reason = caveats.Reason(), Value = Value + 0.0 };
    }

    /// <summary>The status and reason that a figure derived from this one inherits. A mere remark is not passed on.</summary>
    public Caveat[] Caveats() => Status == Status.Ok ? [] : [new(Status, Reason ?? Status.ToText())];

    /// <summary>The columns that identify the figure within a snapshot.</summary>
    public (string Scope, string Id, string Measure, string? RiskFactor, string? Bucket, string? Model) Key() =>
        (Scope, Id, Measure, RiskFactor, Bucket, Model);
}
