using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Collateral;

/// <summary>What minimum transfers have left unpaid on each path of one time step.</summary>
/// <param name="Opening">Today's balance.</param>
/// <param name="NeverCalled">The probability that it still stands.</param>
/// <param name="Uncalled">What is required beyond the balance otherwise.</param>
internal sealed record UnmetCalls(PathVector Opening, PathVector NeverCalled, PathVector Uncalled)
{
    public AccountBalance[] Balances(PathVector required) =>
        [new(Opening, NeverCalled), new(required - Uncalled, 1 - NeverCalled)];
}

/// <summary>
/// The balance under daily margin calls that are not met below a minimum. Simulating each call would make it jump with every
/// quote, so it has two cases instead. Either no call has been met since today, with the probability that a Brownian bridge stays
/// between two barriers. Or the balance is what is required, less an <see cref="UncalledAmount"/>.
/// </summary>
/// <param name="orientation">1 or -1. It is the opposite for the counterparty, whose draws then mirror ours.</param>
internal sealed class MinimumTransfers(CollateralAgreement agreement, TimeGrid grid, int orientation)
{
    private const double BusinessDaysPerYear = 365 * 5 / 7.0;

    // The bridge has a standard deviation of at least this part of the minimum, so that a certain amount passes it smoothly.
    private const double MinBridgeStdDev = 0.2;

    private static readonly ulong[] PaymentKey = [SplitMix.Key("payments")];

    private readonly StateVariable _opening = new(isReadLater: true);
    private readonly StateVariable _moments = new();
    private readonly UncalledAmount _uncalled =
        new(agreement.MinimumTransferCounterparty, agreement.MinimumTransferOwn, orientation);

    /// <summary>Moves on to the inputs' time step. It must be called once for every step, in their order.</summary>
    public UnmetCalls Advance(IMarginCallInputs inputs, PathVector covered)
    {
        var batch = inputs.Batch;
        var step = inputs.Step;
        var end = covered.Unallocated();

        // The amount that the rule covers today is taken from the first time step, a few hours from now.
        var start = step == 0 ? batch.States.Save(_opening, step, Mean(end)) : batch.States.Load(_opening, step: 0);
        var opening = agreement.Balance is { } stated
            ? batch.Tape.Constant(stated)
            : CollateralAccount.CreditSupportAmount(agreement, start);

        // The move over the margin period has no payments in it, so it is the better measure of a day's diffusion.
        var variance = Variance(end);
        var dailyVariance = agreement.MarginPeriodInDays > 0
            ? 1.0 / agreement.MarginPeriodInDays * Variance(inputs.MarginPeriodMove.Unallocated())
            : 1 / (grid.Times[step] * BusinessDaysPerYear) * variance;
        var dailyStdDev = Sqrt(dailyVariance);

        PathVector NoCall(Party payer, double minimum)
        {
            var sign = payer.Sign();
            var barrier =
                CoveredAmountThatRequires(opening + sign * minimum, sign) + sign * UncalledAmount.Overshoot * dailyStdDev;
            var room = Positive(sign * (barrier - start)) * Positive(sign * (barrier - end));
            return 1 - Exp(-2 * room / (variance + Math.Pow(MinBridgeStdDev * minimum, 2)));
        }

        var days = grid.Elapsed(step) * BusinessDaysPerYear;
        var payments = Payments(batch, step, end, variance, diffusion: days * dailyVariance);
        return new(
            opening,
            NoCall(Party.Counterparty, agreement.MinimumTransferCounterparty) * NoCall(Party.Own, agreement.MinimumTransferOwn),
            _uncalled.Advance(batch, step, days, dailyStdDev, payments));
    }

    // A draw of what the payments since the step before have added to the required margin. Between payments a value is a
    // martingale. So they account for the change in its mean, and for the dispersion that it has lost.
    private PathVector Payments(PathBatch batch, int step, PathVector covered, PathVector variance, PathVector diffusion)
    {
        var before = batch.Previous(_moments, step);
        var mean = Mean(CollateralAccount.CreditSupportAmount(agreement, covered));
        batch.States.Save(_moments, step, Stack(mean, variance));
        if (step == 0)
        {
            return batch.Tape.Constant(0);
        }

        var stdDev = Positive(Sqrt(Row(before, 1) + diffusion) - Sqrt(variance));
        return mean - Row(before, 0) + orientation * stdDev * batch.Normals(PaymentKey, step);
    }

    // The inverse of the credit support amount. A balance of 0 is required within both thresholds, of which this takes the one
    // that a move in the given direction meets.
    private PathVector CoveredAmountThatRequires(PathVector balance, double direction)
    {
        const double Never = 1e30;
        var level = balance.Numbers[0] - agreement.UnconditionalAmount;
        var threshold = (level == 0 ? direction : level) > 0
            ? Math.Min(agreement.ThresholdCounterparty, Never)
            : -Math.Min(agreement.ThresholdOwn, Never);
        return balance + (threshold - agreement.IndependentAmount);
    }
}
