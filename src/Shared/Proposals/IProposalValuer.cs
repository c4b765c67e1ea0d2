using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Proposals;

/// <summary>Values netting sets that are not the stored ones. Valuation provides it.</summary>
public interface IProposalValuer
{
    /// <summary>Both sides on one list of names and on the same paths.</summary>
    /// <param name="before">Null for a netting set that is not stored.</param>
    IReadOnlyList<Change> Compare(NettedBook? before, NettedBook after, IInputs inputs);

    /// <summary>The adjustments under each threshold, the same both ways, and each independent amount.</summary>
    IReadOnlyList<SurfacePoint> Surface(NettedBook set, SurfaceGrid grid, IInputs inputs);

    /// <summary>The name of the model that a row asks for.</summary>
    string ModelOf(NettingSet row);
}

/// <summary>A netting set's row and its trades, stored or proposed.</summary>
public sealed record NettedBook(NettingSet Row, IReadOnlyList<Trade> Trades);

/// <param name="StdError">Of the difference.</param>
public sealed record Change(string Measure, double Before, double After, double? StdError);

/// <summary>An axis that is empty is chosen to suit the netting set's exposure.</summary>
public sealed record SurfaceGrid(IReadOnlyList<double> Thresholds, IReadOnlyList<double> IndependentAmounts);

/// <param name="StdError">Of CVA + DVA.</param>
public sealed record SurfacePoint(double Threshold, double IndependentAmount, double Cva, double Dva, double StdError);
