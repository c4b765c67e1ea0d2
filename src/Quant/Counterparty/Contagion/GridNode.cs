namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>All that the paths share at the middle of one cell of the grid. Arrays run over the states.</summary>
internal sealed record GridNode
{
    public required double Time { get; init; }

    /// <summary>The time since the node before.</summary>
    public required double Step { get; init; }

    public required double Discount { get; init; }

    /// <summary>The chain's transitions over half the step.</summary>
    public required double[] HalfStep { get; init; }

    public required double Window { get; init; }

    public required double[] HalfWindow { get; init; }

    /// <summary>The probability that both parties survive the step.</summary>
    public required double[] PartiesSurvive { get; init; }

    public required PartyNode Counterparty { get; init; }

    public required PartyNode Own { get; init; }

    /// <summary>A row for each reference name.</summary>
    public required double[][] Names { get; init; }

    /// <summary>The row of the amounts that depend on no name.</summary>
    public required double[] Known { get; init; }

    /// <summary>The sum of the names' rows and the known amounts.</summary>
    public required double[] Total { get; init; }
}

/// <param name="Jump">The part of a row that holds what its default pays.</param>
/// <param name="Defaults">The probability that the party is first to default in the cell, per unit of weight at the node.</param>
/// <param name="ImpliedHazard">Its par spread to the end of the netting set, over its loss given default; if needed.</param>
/// <param name="CovarianceWeights">Their product with a figure by state is its prior covariance with the implied hazard.</param>
internal sealed record PartyNode(RowPart Jump, double[] Defaults, double[] ImpliedHazard, double[] CovarianceWeights);
