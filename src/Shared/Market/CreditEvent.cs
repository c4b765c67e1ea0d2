using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Market;

/// <summary>A default, and the auction that settles it.</summary>
/// <param name="Recovery">The auction's, or until then the expected one.</param>
public sealed record CreditEvent(string Name, DateOnly Date, TimeOnly Time, double Recovery)
{
    private const int DaysToSettle = 30;

    /// <summary>Null until the auction.</summary>
    public DateOnly? Settlement { get; init; }

    /// <summary>The expected recovery is older than the default.</summary>
    public bool IsRecoveryStale { get; init; }

    /// <summary>What a figure that rests on the recovery must say.</summary>
    public Caveat Caveat => new(
        IsRecoveryStale ? Status.Stale : Status.Ok,
        FormattableString.Invariant($"{Name} defaulted on {Date.ToIso()}; {this switch
        {
            { Settlement: not null } => "the auction set its recovery at",
            { IsRecoveryStale: true } => "it has no recovery_pct since then, so the recovery is still",
            _ => "its expected recovery is",
        }} {Recovery * 100:0.###}%"));

    public bool IsSettledBy(DateOnly date) => Settlement <= date;

    /// <summary>
    /// When protection is paid: as the auction says; until then 30 days after the default, or tomorrow if that has passed.
    /// </summary>
    public DateOnly Payment(DateOnly today) =>
        Settlement ?? (Date.AddDays(DaysToSettle) > today ? Date.AddDays(DaysToSettle) : today.AddDays(1));
}
