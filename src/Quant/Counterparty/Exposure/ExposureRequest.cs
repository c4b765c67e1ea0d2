using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>What may be asked for beside the adjustments.</summary>
[Flags]
public enum ExposureDetail
{
    /// <summary>Only the adjustments are computed.</summary>
    None = 0,

    /// <summary>The profiles of expected and potential exposure over time.</summary>
    Profiles = 1,

    /// <summary>Each trade's contribution to CVA and DVA.</summary>
    Allocation = 2,

    /// <summary>The quantiles of our loss at the counterparty's default.</summary>
    LossDistribution = 4,

    /// <summary>CVA as if we could not default, and DVA as if the counterparty could not.</summary>
    Unilateral = 8,

    /// <summary>All the details.</summary>
    All = Profiles | Allocation | LossDistribution | Unilateral,
}

/// <summary>The collateral agreements and the details for which a netting set is to be valued.</summary>
/// <param name="Agreements">
/// Each agreement gets a result, from the same scenarios. All must have the same margin period of risk.
/// </param>
public sealed record ExposureRequest(IReadOnlyList<CollateralAgreement> Agreements, ExposureDetail Detail = ExposureDetail.None)
{
    /// <summary>The number of paths, the seed and the time step.</summary>
    public SimulationOptions Simulation { get; init; } = SimulationOptions.Default;

    /// <summary>The dates of the profile. If there are none, it has up to 20 of the grid's own.</summary>
    /// <remarks>They change no other figure, and cost a second simulation.</remarks>
    public IReadOnlyList<DateOnly> ProfileDates { get; init; } = [];

    /// <summary>The running costs that are wanted beside CVA and DVA.</summary>
    internal RunningCostTerms Costs { get; init; } = RunningCostTerms.None;

    /// <inheritdoc cref="Tabulation.Shared"/>
    internal TableCache? SharedTables { get; init; }

    /// <summary>Whether each path must be the same scenario as in other netting sets on the same grid and market.</summary>
    internal bool SharesPaths { get; init; }

    /// <summary>A margin period of risk in years that replaces the agreements' own, for a setting without a calendar.</summary>
    internal double? StylisedMarginPeriod { get; init; }

    /// <summary>The margin period of risk: the years from a default to the close-out.</summary>
    internal double MarginPeriod => Agreements.Select(agreement => StylisedMarginPeriod ?? agreement.MarginPeriod)
        .Distinct()
        .ToList() is [var only]
        ? only
        : throw new OutOfDomainException("a request needs at least one agreement, and all with the same margin period");

    /// <summary>Whether a rule needs the jumps at a default as they are estimated from spreads.</summary>
    internal bool EstimatesJumps => Agreements.Any(agreement => agreement.Rule == CollateralRule.ModelIndependent);

    internal bool HasDatedProfiles => Detail.HasFlag(ExposureDetail.Profiles) && ProfileDates.Count > 0;

    internal bool HasDynamicMargin => Agreements.Any(agreement => agreement.DynamicMargin is not null);

    /// <summary>The years until a stated balance gives way to the rule's, or 0 if none is stated. A grid breaks there.</summary>
    internal double FirstCall(DateOnly today) => Agreements.Any(agreement => agreement.Balance is not null)
        ? today.YearsUntil(BusinessCalendar.WeekendsOnly.AddBusinessDays(today, 1))
        : 0;

    /// <summary>The times at which the grid must break for this request. A profile's date gets a short step of its own.</summary>
    internal IEnumerable<double> Breaks(DateOnly today)
    {
        const double HalfDay = 0.5 / 365;
        return (HasDatedProfiles ? ProfileDates : [])
            .SelectMany(date => (double[])[today.YearsUntil(date), today.YearsUntil(date) + HalfDay])
            .Append(FirstCall(today));
    }
}
