using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Capital;
using RiskPipeline.Quant.Capital.SaCcr;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Costs;

/// <summary>
/// Projects a netting set's capital along the paths: <see cref="SaCcrState.Exposure"/> with each path's value and collateral.
/// </summary>
internal sealed class CapitalPaths
{
    private const int CostPerExposure = 0;
    private const int CapitalPerExposure = 1;
    private const int UnmarginedAddOn = 2;
    private const int MarginedAddOn = 3;

    private readonly ParameterTable _terms;
    private readonly SupervisoryMargin? _margin;

    public CapitalPaths(CapitalTerms terms, Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        double[] AtStep(int step)
        {
            var state = terms.NettingSet.At(grid.Times[step]);
            var capital = terms.PerExposure(state.EffectiveMaturity);
            return [terms.Cost * grid.Length(step) * capital, capital, state.Unmargined.Total, state.Margined?.AddOn.Total ?? 0];
        }

        var row = tabulation.Reuse("capital", () => Enumerable.Range(0, grid.Steps).SelectMany(AtStep).ToArray(), terms);
        _terms = tabulation.Parameters.Add(ParameterRoles.Model, [row], MarginedAddOn + 1);
        _margin = terms.NettingSet.Margin;
    }

    /// <summary>What the capital against an exposure at default costs over a time step.</summary>
    public PathVector Cost(int step, PathVector exposure) => exposure.Tape.Read(_terms[step][CostPerExposure]) * exposure;

    /// <summary>The capital that is held against it during a time step.</summary>
    public PathVector Capital(int step, PathVector exposure) => exposure.Tape.Read(_terms[step][CapitalPerExposure]) * exposure;

    /// <summary>The exposure at default.</summary>
    /// <param name="unsecured">The value, less the variation margin and the independent amount.</param>
    public PathVector Exposure(int step, PathVector unsecured, PathVector initialMargin, CollateralAgreement agreement)
    {
        const double Floor = SaCcrState.MultiplierFloor;
        var tape = unsecured.Tape;
        var uncovered = unsecured - initialMargin;
        PathVector PotentialExposure(int column)
        {
            var addOn = tape.Read(_terms[step][column]);
            return addOn * ((1 - Floor) * Exp(-Positive(-uncovered) / (2 * (1 - Floor) * addOn)) + Floor);
        }

        var replacementCost = Positive(uncovered);
        var exposure = replacementCost + PotentialExposure(UnmarginedAddOn);
        if (_margin is not null)
        {
            // The terms allow for today's initial margin, which the path's replaces.
            var uncalled = tape.Constant(_margin.UncalledExposure + agreement.InitialMarginHeld) - initialMargin;
            var margined = replacementCost + Positive(uncalled - replacementCost) + PotentialExposure(MarginedAddOn);
            exposure -= Positive(exposure - margined);
        }

        return BasicCva.Alpha * exposure;
    }
}
