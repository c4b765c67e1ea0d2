using System.Numerics;

namespace RiskPipeline.Quant.Counterparty.Collateral;

/// <summary>One way in which a default may end, a path in each lane.</summary>
/// <param name="Weight">How likely it is.</param>
/// <param name="Amount">What the trades are then worth to us.</param>
internal readonly record struct CloseOut(Vector<double> Weight, Vector<double> Amount);

/// <summary>The loss on a collateralised close-out (Frey and Rösler, 2014, section 2), with segregated margin added.</summary>
/// <param name="Side">1 if the counterparty defaults, -1 if we do.</param>
/// <param name="CollateralLoss">The part lost of collateral that the defaulter holds in excess.</param>
/// <param name="InitialMargin">Segregated, in the survivor's favour.</param>
internal readonly record struct CloseOutLoss(int Side, double LossGivenDefault, double CollateralLoss, double InitialMargin)
{
    /// <summary>The survivor's loss. Both the amount and the balance are signed as we see them.</summary>
    public Vector<double> Loss(Vector<double> amount, Vector<double> balance)
    {
        var (claim, held) = ((double)Side * amount, (double)Side * balance);
        var unsecured = Positive(claim - Positive(held) - new Vector<double>(InitialMargin));
        var postedInExcess = Positive(-held - Positive(-claim));
        return LossGivenDefault * unsecured + CollateralLoss * postedInExcess;
    }

    public Vector<double> WeightedLoss(in CloseOut closeOut, Vector<double> balance) =>
        closeOut.Weight * Loss(closeOut.Amount, balance);

    internal static Vector<double> Positive(Vector<double> value) => Vector.MaxNative(Vector<double>.Zero, value);
}
