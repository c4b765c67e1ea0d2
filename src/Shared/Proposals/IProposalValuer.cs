using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Proposals;

/// <summary>Values proposed netting sets, which differ from the stored ones. Valuation provides it.</summary>
public interface IProposalValuer
{
    /// <summary>Values a netting set before and after a proposal, with the same names and on the same paths.</summary>
    /// <param name="before">The stored netting set, or null if it is new.</param>
    ProposalEffect Compare(NettedBook? before, NettedBook after, IInputs inputs);

    /// <summary>
    /// Computes CVA and DVA for each pair of a threshold, which applies to both parties, and an independent amount.
    /// </summary>
    IReadOnlyList<SurfacePoint> Surface(NettedBook set, SurfaceGrid grid, IInputs inputs);

    /// <summary>The name of the model that a row asks for.</summary>
    string ModelOf(NettingSet row);
}

/// <summary>A netting set's row and its trades, stored or proposed.</summary>
public sealed record NettedBook(NettingSet Row, IReadOnlyList<Trade> Trades);

/// <summary>What a proposal does to one netting set.</summary>
/// <param name="Terms">The trades and the collateral terms that were priced, in words.</param>
public sealed record ProposalEffect(IReadOnlyList<Change> Changes, string Terms)
{
    /// <summary>The value of one basis point a year on the new trades' running legs, or null if they have none.</summary>
    public double? Annuity { get; init; }

    /// <summary>The exposure profiles, if a limit needs them.</summary>
    public IReadOnlyList<Change> Profiles { get; init; } = [];
}

/// <summary>One figure before and after a proposal.</summary>
/// <param name="StdError">The standard error of the difference.</param>
public sealed record Change(Figure Before, Figure After, double? StdError = null)
{
    public double? Difference => After.Value - Before.Value;

    /// <summary>Pairs the figures of two sides by their keys. A figure that one side lacks is 0 there.</summary>
    public static IEnumerable<Change> Between(IEnumerable<Figure> before, IEnumerable<Figure> after)
    {
        static object Key(Figure figure) => (figure.Scope, figure.Id, figure.Measure, figure.RiskFactor, figure.Bucket);

        var was = before.ToDictionary(Key);
        var now = after.ToDictionary(Key);
        return
            from key in now.Keys.Union(was.Keys)
            let zero = (now.GetValueOrDefault(key) ?? was[key]) with { Value = 0, StdError = null }
            select new Change(was.GetValueOrDefault(key, zero), now.GetValueOrDefault(key, zero));
    }
}

/// <summary>The axes of a collateral surface. An axis that is empty is chosen to suit the netting set's exposure.</summary>
public sealed record SurfaceGrid(IReadOnlyList<double> Thresholds, IReadOnlyList<double> IndependentAmounts);

/// <summary>The CVA and DVA of a netting set under one threshold and one independent amount.</summary>
/// <param name="StdError">The standard error of CVA + DVA.</param>
public sealed record SurfacePoint(double Threshold, double IndependentAmount, double Cva, double Dva, double StdError);
