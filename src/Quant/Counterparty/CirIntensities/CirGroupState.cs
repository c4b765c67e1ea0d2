using RiskPipeline.Quant.Autodiff;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>
/// The intensities of a <see cref="CirGroup"/> at one time step, which evaluate its tables of polynomials. Sums over the names
/// have a row for each node of the common factor, and means over the factor have a row for each name.
/// </summary>
internal sealed class CirGroupState(
    CirGroup group, int step, Func<PathVector> readLevels, Func<PathVector> readIntegrals, Func<PathVector> drawShocks)
{
    private readonly Coefficients _terms = group.Process[step];
    private readonly int _nodes = group.Factor.Count;
    private PathVector? _levels;
    private PathVector? _cumulative;
    private PathVector? _survival;
    private PathVector? _intensities;

    /// <summary>The integral Λ of each name's intensity.</summary>
    public PathVector CumulativeIntensities => _cumulative ??= _terms.Affine(CirName.CumulativeIntensity, readIntegrals());

    /// <summary>The probability exp(−Λ) that each name is alive, given its intensity alone.</summary>
    public PathVector Survival => _survival ??= Exp(-CumulativeIntensities);

    public PathVector Intensities => _intensities ??= Positive(_terms.Affine(CirName.Intensity, Levels));

    private PathVector Levels => _levels ??= readLevels();

    private PathVector?[] PastPowers =>
        field ??= StateAxis.Powers(
            _terms.Columns(CirName.PastAxis, StateAxis.Width), CumulativeIntensities, group.Resolution.Pasts);

    private PathVector?[] LevelPowers => field ??= PowersOf(Levels);

    // These are the products of a power of each variable, in the order of a polynomial's coefficients.
    private PathVector?[] Monomials => field ??= [.. PastPowers.SelectMany(_ => LevelPowers, (past, level) => past.Times(level))];

    // These are the changes in those as the levels diffuse over the margin period of risk.
    private PathVector[] MonomialMoves => field ??= MoveMonomials();

    /// <summary>The sum over the names of a weight times ln(survival).</summary>
    public PathVector LogSurvival(PathVector weights) =>
        SumOverNames(group.Survival[step], weights * CumulativeIntensities, PastPowers);

    /// <summary>The hazard rate of a group's only name.</summary>
    public PathVector HazardRate() => SumOverNames(HazardMultiples, Intensities, PastPowers);

    /// <summary>The sum over the names of a weight times the value of their CDS in a currency.</summary>
    public PathVector Values(int currency, PathVector weights) =>
        group.Swaps[currency] is { } swaps ? SumOverNames(swaps[step], weights, Monomials) : PathVector.Zero;

    /// <summary>What the diffusion of the intensities over the margin period of risk adds to that.</summary>
    public PathVector Moves(int currency, PathVector weights) => group.Swaps[currency] is { } swaps
        ? MonomialMoves.Index()
            .Aggregate(PathVector.Zero, (sum, move) => sum + Term(swaps[step], move.Index).Weighted(weights * move.Item))
        : PathVector.Zero;

    /// <summary>What the default of a group's only name pays on its CDS in a currency.</summary>
    public PathVector Payout(int currency) =>
        group.Swaps[currency] is { } swaps ? Levels.Tape.Read(swaps[step][swaps.Width - 1]) : PathVector.Zero;

    /// <summary>Each name's hazard multiple, summed over the factor with some weights.</summary>
    public PathVector MeanHazardMultiples(PathVector weights) => MeanOverFactor(HazardMultiples, weights, PastPowers);

    /// <summary>The same sum of each name's hazard multiple times the change in its CDS at its default.</summary>
    public PathVector MeanWeightedJumps(int currency, PathVector weights) => group.Swaps[currency] is { } swaps
        ? MeanOverFactor(swaps[step].Columns(Monomials.Length * _nodes, Monomials.Length * _nodes), weights, Monomials)
        : PathVector.Zero;

    private Coefficients HazardMultiples => group.Survival[step].Columns(PastPowers.Length * _nodes, PastPowers.Length * _nodes);

    private Coefficients Term(Coefficients polynomial, int monomial) => polynomial.Columns(monomial * _nodes, _nodes);

    private PathVector SumOverNames(Coefficients polynomial, PathVector weights, PathVector?[] monomials)
    {
        var sum = PathVector.Zero;
        for (var term = 0; term < monomials.Length; term++)
        {
            sum += Term(polynomial, term).Weighted(weights.Times(monomials[term]));
        }

        return sum;
    }

    private PathVector MeanOverFactor(Coefficients polynomial, PathVector weights, PathVector?[] monomials)
    {
        var sum = PathVector.Zero;
        for (var term = 0; term < monomials.Length; term++)
        {
            sum = sum.AddProduct(Term(polynomial, term).Times(weights), monomials[term]);
        }

        return sum;
    }

    private PathVector?[] PowersOf(PathVector levels) =>
        StateAxis.Powers(_terms.Columns(CirName.LevelAxis, StateAxis.Width), levels, group.Resolution.Levels);

    // A shock is cut off at the size of the level, in either direction, so that the level stays positive and keeps its mean.
    private PathVector[] MoveMonomials()
    {
        var shocked = Levels + Sqrt(_terms.Affine(CirName.MarginPeriodVariance, Levels)) * drawShocks();
        var later = PowersOf(Positive(shocked) - Positive(shocked - 2 * Levels));
        PathVector[] moves = [.. later.Zip(LevelPowers, (after, before) => after - before ?? PathVector.Zero)];
        return [.. PastPowers.SelectMany(_ => moves, (past, move) => move.Times(past))];
    }
}
