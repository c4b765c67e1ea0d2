using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>A value adjustment that is a sum over the time steps of a path. The first four are losses at a default.</summary>
internal enum Adjustment
{
    Cva = Outlook.CounterpartyFirst,
    Dva = Outlook.OwnFirst,
    UnilateralCva = Outlook.CounterpartyAlone,
    UnilateralDva = Outlook.OwnAlone,

    /// <summary>The funding cost adjustment: what we pay to borrow the value that collateral does not cover.</summary>
    Fca,

    /// <summary>The funding benefit adjustment: what we earn on the value that we owe beyond collateral.</summary>
    Fba,

    /// <summary>The funding value adjustment, FCA − FBA.</summary>
    Fva,

    /// <summary>The collateral value adjustment: the spread that we pay on the collateral that we hold.</summary>
    Colva,

    /// <summary>The margin value adjustment: what we pay to borrow the initial margin that we post.</summary>
    Mva,

    /// <summary>The capital value adjustment: the cost of the regulatory capital that the netting set ties up.</summary>
    Kva,
}

internal static class AdjustmentKinds
{
    /// <summary>The loss at each <see cref="Party"/>'s default, if that is the first.</summary>
    public static IReadOnlyList<Adjustment> Bilateral { get; } = [Adjustment.Cva, Adjustment.Dva];

    public static IReadOnlyList<Adjustment> Unilateral { get; } = [Adjustment.UnilateralCva, Adjustment.UnilateralDva];

    /// <summary>Whether it accrues while both parties are alive, rather than at a default.</summary>
    public static bool IsRunningCost(this Adjustment adjustment) => adjustment >= Adjustment.Fca;

    /// <summary>What the adjustment supposes of the two parties.</summary>
    public static Outlook Supposes(this Adjustment adjustment) =>
        adjustment.IsRunningCost() ? Outlook.BothAlive : (Outlook)adjustment;
}
