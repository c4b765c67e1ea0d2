using System.Numerics;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Counterparty.Collateral;

/// <summary>One way in which a default may end, a path in each lane.</summary>
/// <param name="Weight">How likely it is.</param>
/// <param name="Amount">What the trades are then worth to us.</param>
internal readonly record struct CloseOut(Vector<double> Weight, Vector<double> Amount)
{
    /// <summary>Writes one path in place, which spares a copy of both vectors.</summary>
    public static void Set(ref CloseOut closeOut, int lane, (double Weight, double Amount) value)
    {
        var lanes = MemoryMarshal.Cast<CloseOut, double>(new Span<CloseOut>(ref closeOut));
        (lanes[lane], lanes[Vector<double>.Count + lane]) = value;
    }
}

/// <summary>The loss on a collateralised close-out (Frey and Rösler, 2014, section 2), with segregated margin added.</summary>
/// <param name="Side">1 if the counterparty defaults, -1 if we do.</param>
/// <param name="CollateralLoss">The part lost of collateral that the defaulter holds in excess.</param>
/// <param name="InitialMargin">Segregated, in the survivor's favour.</param>
internal readonly record struct CloseOutLoss(int Side, double LossGivenDefault, double CollateralLoss, double InitialMargin)
{
    /// <summary>The survivor's loss. Both the amount and the balance are signed as we see them.</summary>
    public Vector<double> Loss(Vector<double> amount, Vector<double> balance) =>
        LossGivenDefault * Unsecured(amount, balance) + CollateralLoss * PostedInExcess(amount, balance);

    /// <summary>The survivor's claim beyond the collateral and initial margin that it holds.</summary>
    public Vector<double> Unsecured(Vector<double> amount, Vector<double> balance) =>
        Positive((double)Side * amount - Positive((double)Side * balance) - new Vector<double>(InitialMargin));

    /// <summary>The derivatives of the loss.</summary>
    public (Vector<double> Amount, Vector<double> Balance) Slopes(Vector<double> amount, Vector<double> balance)
    {
        var onClaim = Side * LossGivenDefault * IsPositive(Unsecured(amount, balance));
        var onExcess = Side * CollateralLoss * IsPositive(PostedInExcess(amount, balance));
        return (
            onClaim + onExcess * IsPositive((double)-Side * amount), -onClaim * IsPositive((double)Side * balance) - onExcess);
    }

    public Vector<double> WeightedLoss(in CloseOut closeOut, Vector<double> balance) =>
        closeOut.Weight * Loss(closeOut.Amount, balance);

    internal static Vector<double> Positive(Vector<double> value) => Vector.MaxNative(Vector<double>.Zero, value);

    private static Vector<double> IsPositive(Vector<double> value) =>
        Vector.ConditionalSelect(Vector.GreaterThan(value, Vector<double>.Zero), Vector<double>.One, Vector<double>.Zero);

    private Vector<double> PostedInExcess(Vector<double> amount, Vector<double> balance) =>
        Positive((double)-Side * balance - Positive((double)-Side * amount));
}
