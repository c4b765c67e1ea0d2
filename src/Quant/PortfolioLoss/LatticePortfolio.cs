namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>A portfolio as parts that are independent given the factor, each with its steps along the lattice.</summary>
internal abstract class LatticePortfolio
{
    public abstract double Unit { get; }

    /// <summary>The nodes and weights of the factor.</summary>
    public abstract (double[] Factors, double[] Weights) Rule();

    /// <summary>As many at every value of the factor.</summary>
    public abstract LatticeSteps[] Parts(double factor);

    /// <summary>Turns amounts by part into amounts by obligor.</summary>
    public abstract double[] ByObligor(double factor, double[] byPart);
}

/// <summary>Obligors whose losses simply add.</summary>
internal sealed class PlainPortfolio : LatticePortfolio
{
    private readonly ConditionalObligor[] _obligors;
    private readonly LatticeSteps[] _parts;
    private readonly int[] _order;

    public PlainPortfolio(ConditionalObligor[] obligors, LossGrid grid)
    {
        var steps = Array.ConvertAll(obligors, each => new LatticeSteps(each, grid));

        // Small losses first keep the law short for as long as possible.
        _order = [.. Enumerable.Range(0, steps.Length).OrderBy(i => steps[i].Spread)];
        (_obligors, _parts, Unit) = (obligors, Array.ConvertAll(_order, i => steps[i]), grid.Unit);
    }

    public override double Unit { get; }

    public override (double[] Factors, double[] Weights) Rule() => ConditionalObligor.Rule(_obligors).Build();

    public override LatticeSteps[] Parts(double factor) => _parts;

    public override double[] ByObligor(double factor, double[] byPart)
    {
        var amounts = new double[byPart.Length];
        for (var i = 0; i < byPart.Length; i++)
        {
            amounts[_order[i]] = byPart[i];
        }

        return amounts;
    }
}
