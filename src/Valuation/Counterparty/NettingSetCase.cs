using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>A netting set as it is put to a model: its row, and trades that need not be the stored ones.</summary>
/// <param name="Own">Our entity's name, or null if there is none.</param>
internal sealed record NettingSetCase(NettingSet Row, string? Own, IReadOnlyList<NettedTrade> Trades)
{
    /// <summary>For the unilateral figure: our own default does not end the netting set, and DVA is 0.</summary>
    public bool IgnoresOwnDefault { get; init; }

    /// <summary>
    /// For a sensitivity: the market before the bump. A model that samples defaults draws them from this one and reweights,
    /// so that none flips. Any other model ignores it.
    /// </summary>
    public IInputs? Unbumped { get; init; }

    public double Pv => Trades.Sum(trade => trade.Pv);

    public bool IsParty(string name) => Names.Match(name, Row.Counterparty) || Names.Match(name, Own);

    /// <summary>
    /// With some trades at no size. Their names are still observed and their dates still on the grid, so the two cases
    /// share their paths, and differ by those trades alone.
    /// </summary>
    public NettingSetCase Without(Func<Trade, bool> isLeftOut) =>
        this with { Trades = [.. Trades.Select(netted => isLeftOut(netted.Trade) ? netted with { Scale = 0 } : netted)] };
}
