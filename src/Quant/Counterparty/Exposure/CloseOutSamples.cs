using System.Runtime.CompilerServices;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Turns the distribution of a close-out into a few certain outcomes on each path, for quantiles.</summary>
internal static class CloseOutSamples
{
    /// <summary>Close-outs without jumps, each with a balance. On average their weights add up to the outlook's.</summary>
    public static IEnumerable<(CloseOutDistribution CloseOut, PathVector Balance)> Of(
        ExposureState state, CollateralAccount account, Outlook outlook) =>
        from closeOut in state.IsSampled ? Outcomes(state.CloseOut(outlook), state.Step) : []
        from balance in state.Balances(account, outlook)
        select (closeOut with { Weight = closeOut.Weight.Times(balance.Probability) }, balance.Amount);

    // The margin period ends without a jump or with one, which neighbouring paths and steps take in turn.
    private static CloseOutDistribution[] Outcomes(CloseOutDistribution closeOut, int step)
    {
        if (closeOut.Jumps is not { } jumps)
        {
            return [closeOut];
        }

        var none = closeOut with
        {
            Weight = closeOut.Weight * jumps.ProbabilityOfNone,
            Amount = closeOut.Amount - jumps.Mean,
            Jumps = null,
        };
        var probability = InTurn(jumps.Probabilities, step);
        var multiple = InTurn(jumps.Multiples, step).Times(jumps.FirstPerJump);
        var one = none with
        {
            Weight = jumps.WeightedSizes.Rows * closeOut.Weight * probability * multiple,
            Amount = none.Amount + jumps.FurtherJumps + jumps.Compounding * InTurn(jumps.WeightedSizes, step) / probability,
        };
        return [none, one];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PathVector InTurn(PathVector rows, int step)
    {
        var chosen = rows.Tape.Allocate(1);
        var all = rows.Numbers;
        var numbers = chosen.Numbers;
        var row = step % rows.Rows;
        for (var path = 0; path < numbers.Length; path++)
        {
            numbers[path] = all[row * numbers.Length + path];
            row = row + 1 == rows.Rows ? 0 : row + 1;
        }

        return chosen;
    }
}
