using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Collateral;

/// <summary>
/// Initial margin that follows the risk of the trades. The model's margin is the 99% quantile of their move over ten business
/// days. Each side is a multiple of that; a null multiple is the one that gives the agreement's stated amount today.
/// </summary>
public sealed record DynamicMargin(double? HeldMultiple = 1, double? PostedMultiple = 1)
{
    /// <summary>Whether the margin is posted on the trades' hedge. We then fund it, but it covers neither party.</summary>
    internal bool IsOnHedge { get; init; }
}

/// <summary>The segregated initial margins on each path of one time step.</summary>
/// <param name="Modelled">The model's margin before any scaling, which is 0 unless the margin is dynamic.</param>
internal readonly record struct InitialMargins(PathVector Held, PathVector Posted, PathVector Modelled)
{
    /// <summary>The margin that covers a party's default.</summary>
    public PathVector Against(Party party) => party == Party.Own ? Posted : Held;
}

/// <summary>The initial margin that an agreement calls for along the paths.</summary>
internal sealed class InitialMarginAccount(CollateralAgreement agreement)
{
    private const double HorizonDays = 10;

    private static readonly double Quantile = Gaussian.Quantile(0.99);

    private readonly StateVariable _today = new(isReadLater: true);

    /// <summary>The margins in the inputs' time step. Later steps depend on the first, so that one must ask.</summary>
    public InitialMargins At(IMarginCallInputs inputs)
    {
        var batch = inputs.Batch;
        PathVector Constant(double amount) => amount == 0 ? PathVector.Zero : batch.Tape.Constant(amount);
        if (agreement.DynamicMargin is not { } dynamic)
        {
            return new(Constant(agreement.InitialMarginHeld), Constant(agreement.InitialMarginPosted), PathVector.Zero);
        }

        var modelled = Quantile * Sqrt(HorizonDays / agreement.MarginPeriodInDays * inputs.MarginPeriodVariance);

        // Today's margin is taken from the first time step, a few hours from now. An allocation holds the scale still.
        var today = inputs.Step == 0
            ? batch.States.Save(_today, step: 0, Mean(modelled.Unallocated()))
            : batch.States.Load(_today, step: 0);
        PathVector Scaled(double? multiple, double stated) =>
            multiple is { } factor ? factor * modelled : Constant(stated) / today * modelled;

        return new(
            Scaled(dynamic.HeldMultiple, agreement.InitialMarginHeld),
            Scaled(dynamic.PostedMultiple, agreement.InitialMarginPosted),
            modelled);
    }
}
