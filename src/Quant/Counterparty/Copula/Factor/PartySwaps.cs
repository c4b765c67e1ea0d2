using System.Runtime.Intrinsics;

namespace RiskPipeline.Quant.Counterparty.Copula;

/// <summary>
/// The part of index trades that is on a party itself, at one time. Its own default pays it out. Being one member among
/// many, it stands still over the margin period.
/// </summary>
/// <param name="Table">Its states are the party's ranks.</param>
internal sealed record PartySwaps(PositionTable Table, double Time)
{
    public double Payout { get; } = Table.Position.Swaps.Sum(swap => PayoutOf(swap, Table, Time));

    /// <param name="law">Of the factor, with a total of <paramref name="weight"/>.</param>
    public double Amount(PartyDraw party, ReadOnlySpan<Vector256<float>> law, double weight) =>
        party.Defaults ? Payout : FactorGrid.Dot(law, Table.Amounts.Value[party.Rank]) / weight;

    /// <summary>Adds a multiple of each trade's part of <see cref="Amount"/>.</summary>
    /// <param name="perWeight">The loading over the law's total.</param>
    public void Attribute(
        PartyDraw party, ReadOnlySpan<Vector256<float>> law, double loading, double perWeight, Span<double> byTrade)
    {
        foreach (var swap in party.Defaults ? Table.Position.Swaps : [])
        {
            byTrade[swap.Trade] += loading * PayoutOf(swap, Table, Time);
        }

        foreach (var (trade, amounts) in party.Defaults ? [] : Table.ByTrade)
        {
            byTrade[trade] += perWeight * FactorGrid.Dot(law, amounts.Value[party.Rank]);
        }
    }

    private static double PayoutOf(HeldSwap swap, PositionTable table, double time) => swap.Flows.Maturity > time
        ? swap.Flows.Notional * table.Position.Name.Credit.LossGivenDefault - swap.Flows.Accrued(time)
        : 0;
}
