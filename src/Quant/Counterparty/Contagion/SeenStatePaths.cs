namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>One name under full information needs no sampling: path k is state k, weighted by its probability.</summary>
internal sealed class SeenStatePaths(ContagionBook book, ContagionGrid grid)
    : FilterPaths(book, grid, (book.Chain.States + WidestVector - 1) / WidestVector * WidestVector)
{
    private const int WidestVector = 8;

    public override void Restart(PathNoise noise)
    {
        Living.Restart();
        for (var state = 0; state < States; state++)
        {
            (Filter[state, state], Weights[state]) = (1, Count * Prior[state]);
        }
    }

    public override void Advance(GridNode node, double[] brownian)
    {
        Living.MoveTo(node);
        ContagionGrid.Advance(Weights.AsSpan(0, States), node.HalfStep, ContagionGrid.Survival(node, name: 0));
    }
}
