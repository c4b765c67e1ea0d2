using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Collateral;

/// <summary>One value that the collateral balance may have on each path.</summary>
/// <param name="Probability">Its probability given the path, or null if that is 1.</param>
internal readonly record struct AccountBalance(PathVector Amount, PathVector? Probability = null);

/// <summary>What a margin call can depend on, on each path of one time step.</summary>
internal interface IMarginCallInputs
{
    PathBatch Batch { get; }

    int Step { get; }

    /// <summary>The market value before any default.</summary>
    PathVector Value { get; }

    /// <summary>The diffusion of the value over the margin period of risk.</summary>
    PathVector MarginPeriodMove { get; }

    /// <summary>The variance of that diffusion, given the path.</summary>
    PathVector MarginPeriodVariance { get; }

    /// <summary>The value just after a party's default, with its weight, or null if that party cannot default.</summary>
    /// <param name="isEstimated">Whether the jump is judged from spreads alone.</param>
    CloseOutDistribution? AtDefaultOf(Party party, bool isEstimated);

    PathVector LossGivenDefault(Party party);
}

/// <summary>The collateral that an agreement calls for along the paths, and what a default then costs.</summary>
/// <param name="firstCall">Until this time a stated balance stands, whatever the rule asks for.</param>
internal sealed class CollateralAccount(CollateralAgreement agreement, TimeGrid grid, double firstCall, Portfolio portfolio)
{
    // The optimal rule weighs each candidate by its loss to the power of minus this, so that its choice never flips.
    private const double Sharpness = 128;

    // This part of a balance's distance from the close-out amounts counts as a loss, which gives a tie to the likelier default.
    private const double TieBreak = 1e-6;

    private readonly MinimumTransfers? _minimumTransfers =
        agreement.Rule != CollateralRule.None && agreement.MinimumTransferCounterparty + agreement.MinimumTransferOwn > 0
            ? new(agreement, grid, orientation: string.CompareOrdinal(portfolio.Counterparty, portfolio.Own) > 0 ? 1 : -1)
            : null;

    public CollateralAgreement Agreement => agreement;

    public InitialMarginAccount InitialMargin { get; } = new(agreement);

    public DefaultLoss LossAtDefaultOf(Party party, IMarginCallInputs inputs, PathVector initialMargin) =>
        new(agreement, party, inputs.LossGivenDefault(party), initialMargin);

    /// <summary>What minimum transfers leave unpaid, or null if there are none. Call it once for every time step.</summary>
    public UnmetCalls? Advance(IMarginCallInputs inputs) => _minimumTransfers?.Advance(inputs, Covered(inputs));

    /// <summary>The balances that we may hold just before a default.</summary>
    public AccountBalance[] Balances(IMarginCallInputs inputs, UnmetCalls? unmet)
    {
        if (agreement.Rule == CollateralRule.None)
        {
            return [new(Constant(agreement.IndependentAmount, inputs))];
        }

        if (agreement.Balance is { } stated && grid.Times[inputs.Step] < firstCall)
        {
            return [new(Constant(stated, inputs))];
        }

        var covered = Covered(inputs);
        var required = CreditSupportAmount(agreement, covered);
        if (inputs.Batch.Tape.Differentiated == ParameterRoles.Trades)
        {
            required = SharedAmongTrades(required, covered);
        }

        return unmet?.Balances(required) ?? [new(required)];
    }

    /// <summary>The standard annex: each party posts max(the other's exposure + independent amount − threshold, 0).</summary>
    public static PathVector CreditSupportAmount(CollateralAgreement agreement, PathVector covered)
    {
        var exposure = covered + (agreement.IndependentAmount - agreement.UnconditionalAmount);
        var beyondThresholds = agreement.ThresholdCounterparty + agreement.ThresholdOwn == 0
            ? exposure
            : Positive(exposure - agreement.ThresholdCounterparty) - Positive(-agreement.ThresholdOwn - exposure);
        return beyondThresholds + agreement.UnconditionalAmount;
    }

    private PathVector Covered(IMarginCallInputs inputs) =>
        agreement.Rule is CollateralRule.Optimal or CollateralRule.ModelIndependent ? LossMinimisingAmount(inputs) : inputs.Value;

    private static PathVector Constant(double amount, IMarginCallInputs inputs) =>
        amount == 0 ? PathVector.Zero : inputs.Batch.Tape.Constant(amount);

    // An allocation shares the variation margin in proportion to the amount that it covers (Pykhtin and Rosen, 2010). So the
    // balance keeps its value, and takes as its slope the fraction of the exposure that the thresholds leave collateralised.
    private PathVector SharedAmongTrades(PathVector required, PathVector covered)
    {
        var exposure = covered.Detached + (agreement.IndependentAmount - agreement.UnconditionalAmount);
        var fraction = Abs(required.Detached - agreement.UnconditionalAmount) / Abs(exposure);
        return required.Detached + fraction * (covered - covered.Detached);
    }

    // The expected loss to both parties is piecewise linear in the balance, so its minimum is at one of its three kinks.
    private PathVector LossMinimisingAmount(IMarginCallInputs inputs)
    {
        var isEstimated = agreement.Rule == CollateralRule.ModelIndependent;
        var defaults = (
            from party in Enum.GetValues<Party>()
            let closeOut = inputs.AtDefaultOf(party, isEstimated)
            where closeOut is not null
            select (CloseOut: closeOut, Loss: LossAtDefaultOf(party, inputs, initialMargin: PathVector.Zero))).ToList();
        PathVector ExpectedLoss(PathVector balance) => defaults.Aggregate(PathVector.Zero, (sum, each) =>
            sum + each.CloseOut.Weight
            * (each.Loss.Loss(each.CloseOut, balance) + TieBreak * Abs(each.CloseOut.Amount - balance)));

        PathVector[] candidates = [.. defaults.Select(each => each.CloseOut.Amount), inputs.Batch.Tape.Constant(0)];
        var preferences = RelativeExp(-Sharpness * Log(Stack(Array.ConvertAll(candidates, ExpectedLoss))));
        return Dot(preferences, Stack(candidates)) / Sum(preferences);
    }
}
