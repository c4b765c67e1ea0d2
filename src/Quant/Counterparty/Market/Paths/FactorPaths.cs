using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// Simulates the Gaussian states of <see cref="MarketDynamics"/>, each in units of its standard deviation at the time:
/// state′ = Transition × state + Diffusion × increments. A step of any length is exact.
/// </summary>
internal sealed class FactorPaths
{
    private readonly StateVariable _states = new(isReadLater: true);
    private readonly FactorGroup _drivers;
    private readonly ParameterTable _transitions;
    private readonly ParameterTable _diffusions;

    /// <param name="drivers">The factor whose Brownian motion drives each of the dynamics' factors.</param>
    public FactorPaths(MarketDynamics dynamics, FactorGroup drivers, Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        var states = dynamics.FactorOfState.Length;
        var factors = dynamics.Correlations.Factors.Count;
        var transitions = Array.ConvertAll(dynamics.FactorOfState, _ => new double[grid.Steps * states]);
        var diffusions = Array.ConvertAll(dynamics.FactorOfState, _ => new double[grid.Steps * factors]);
        for (var step = 0; step < grid.Steps; step++)
        {
            foreach (var (state, factor) in dynamics.FactorOfState.Index())
            {
                var (decay, carry, diffusion) = dynamics.Steps[step][state];
                var scale = dynamics.StdDev(state, step) is > 0 and var stdDev ? 1 / stdDev : 0;
                transitions[state][step * states + state] = scale * decay * dynamics.StdDev(state, step - 1);
                transitions[state][step * states + factor] += scale * carry * dynamics.StdDev(factor, step - 1);
                diffusions[state][step * factors + factor] = scale * diffusion * Math.Sqrt(grid.Elapsed(step));
            }
        }

        _drivers = drivers;
        _transitions = tabulation.Parameters.Add(ParameterRoles.Model, transitions, states);
        _diffusions = tabulation.Parameters.Add(ParameterRoles.Model, diffusions, factors);
    }

    /// <param name="rotation">How far to move round the paths of whatever is computed from the state.</param>
    public FactorState Advance(PathBatch batch, int step, BrownianMotions motions, int rotation)
    {
        var levels = PathVector.Zero;
        if (_transitions.Rows.Length > 0)
        {
            var inherited = _transitions[step].Times(batch.Previous(_states, step));
            levels = batch.States.Save(_states, step, inherited + _diffusions[step].Times(motions.Increments(_drivers)));
        }

        return new(batch, step, _states, levels, () => motions.MarginPeriodShocks(_drivers), rotation);
    }
}

/// <summary>The market's standardised states on a batch of paths, at one time step and before it.</summary>
internal sealed class FactorState(
    PathBatch batch, int step, StateVariable history, PathVector levels, Func<PathVector> drawShocks, int rotation)
{
    private PathVector? _shocks;

    public PathBatch Batch => batch;

    public int Step => step;

    /// <summary>Each factor's standard normal move over the margin period of risk, by row.</summary>
    public PathVector Shocks => _shocks ??= drawShocks();

    /// <summary>All states, by row, at this or an earlier step.</summary>
    public PathVector Levels(int earlierStep) => earlierStep == step ? levels : batch.States.Load(history, earlierStep);

    /// <summary>One state at this or an earlier step.</summary>
    public PathVector Level(int state, int earlierStep) =>
        earlierStep == step ? Row(levels, state) : batch.States.LoadRow(history, earlierStep, state);

    /// <summary>One state at each step from an earlier one, without this step.</summary>
    public PathVector History(int state, int firstStep) =>
        firstStep == step ? PathVector.Zero : batch.States.LoadHistory(history, firstStep, step - firstStep, state);

    /// <summary>Something that was computed from these states, on the paths of credit that it meets in this step.</summary>
    public PathVector Paired(PathVector value) => Rotate(value, rotation);
}
