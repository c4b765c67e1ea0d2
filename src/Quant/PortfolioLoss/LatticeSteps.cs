using RiskPipeline.Quant.Tranches;

namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>The steps along the lattice that one obligor can cause, rising and with 0 among them, and their chances.</summary>
internal sealed class LatticeSteps
{
    private readonly IConditionalLoss _obligor;
    private readonly (int Place, double Remainder)[] _outcomes;
    private readonly double[] _byOutcome;
    private readonly int _none;

    public LatticeSteps(IConditionalLoss obligor, LossGrid grid)
    {
        LatticeLoss[] losses = [.. obligor.Losses.Select(grid.Place)];
        Units = [.. losses.SelectMany(loss => new[] { loss.Units, loss.Largest }).Append(0).Distinct().Order()];
        _outcomes = Array.ConvertAll(losses, loss => (Array.BinarySearch(Units, loss.Units), loss.Remainder));
        (_obligor, _byOutcome, _none) = (obligor, new double[losses.Length], Array.IndexOf(Units, 0));
        Chances = new double[Units.Length];
    }

    public int[] Units { get; }

    /// <summary>At the factor that was last given.</summary>
    public double[] Chances { get; }

    public int Spread => Units[^1] - Units[0];

    public void Given(double factor)
    {
        _obligor.Chances(factor, _byOutcome);
        Array.Clear(Chances);
        var survives = 1.0;
        for (var outcome = 0; outcome < _outcomes.Length; outcome++)
        {
            var ((place, remainder), chance) = (_outcomes[outcome], _byOutcome[outcome]);
            Chances[place] += chance * (1 - remainder);
            Chances[remainder > 0 ? place + 1 : place] += chance * remainder;
            survives -= chance;
        }

        Chances[_none] += Math.Max(survives, 0);
    }
}
