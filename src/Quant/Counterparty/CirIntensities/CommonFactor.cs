using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Numerics;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>
/// The common factor Z of a Gaussian copula, on evenly spaced nodes. Given Z = z, a name with cumulative intensity Λ has survived
/// with probability N((β z − s) / √(1 − β²)), where β is its loading and N(s) = 1 − exp(−Λ).
/// </summary>
internal sealed class CommonFactor
{
    private const double Lowest = -6;
    private const double Highest = 4;
    private const int MinVectors = 2;
    private const int MaxVectors = 24;

    // The nodes are this many standard deviations of the narrowest posterior apart.
    private const double Spacing = 1.6;

    // Parties default when the factor is low, so it is drawn around this multiple of their loading, and a little more widely.
    private const double ProposalCentre = -1.6;
    private const double ProposalStdDev = 1.15;

    private readonly double[] _cumulativeProposal;

    private CommonFactor(double[] nodes, double centre)
    {
        static double[] Normalised(IEnumerable<double> weights) => [.. weights.Select(weight => weight / weights.Sum())];
        Nodes = nodes;
        Prior = Normalised(Array.ConvertAll(nodes, Gaussian.Density));
        Proposal = Normalised(Array.ConvertAll(nodes, node => Gaussian.Density((node - centre) / ProposalStdDev)));
        _cumulativeProposal = [.. Enumerable.Range(1, nodes.Length - 1).Select(count => Proposal.Take(count).Sum())];
    }

    /// <summary>The factor of names whose triggers are independent. It has one node, and loadings play no part.</summary>
    public static CommonFactor None { get; } = new([0], centre: 0);

    public double[] Nodes { get; }

    public double[] Prior { get; }

    /// <summary>The probability with which each node is drawn.</summary>
    public double[] Proposal { get; }

    public int Count => Nodes.Length;

    /// <summary>
    /// Enough nodes to resolve the factor's distribution once a default and the fate of all other names are known.
    /// </summary>
    public static CommonFactor For(IReadOnlyList<FactorName> parties, IReadOnlyList<FactorName> references)
    {
        // A name's survival says about a fifth as much as its default.
        const double PartFromSurvival = 0.2;
        static double Precision(FactorName name) => name.AssetCorrelation / (1 - name.AssetCorrelation);
        var ofReferences = references.Select(Precision).DefaultIfEmpty().Max() + PartFromSurvival * references.Sum(Precision);
        var nodes = (Highest - Lowest) * Math.Sqrt(1 + parties.Sum(Precision) + ofReferences) / Spacing;
        var count = Simd.Count * Math.Clamp((int)Math.Ceiling(nodes / Simd.Count), MinVectors, MaxVectors);
        return new(
            [.. Enumerable.Range(0, count).Select(node => Lowest + (Highest - Lowest) * (node + 0.5) / count)],
            ProposalCentre * parties.Average(party => party.Loading));
    }

    /// <summary>A node on each path, drawn with the <see cref="Proposal"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PathVector Draw(PathVector uniforms)
    {
        var drawn = uniforms.Tape.Allocate(1);
        var draws = uniforms.Numbers;
        var values = drawn.Numbers;
        for (var path = 0; path < values.Length; path++)
        {
            var found = _cumulativeProposal.AsSpan().BinarySearch(draws[path]);
            values[path] = Nodes[found < 0 ? ~found : found];
        }

        return drawn;
    }

    /// <summary>Adds a multiple of a name's survival probability at each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSurvival(FactorName name, double cumulative, double multiple, Span<double> sums)
    {
        if (Count == 1)
        {
            sums[0] += multiple * Math.Exp(-cumulative);
            return;
        }

        var score = TriggerCopula.Score(cumulative);
        var slope = name.Loading / name.Residual;
        var intercept = new Vector<double>(-score / name.Residual);
        var nodes = SimdMath.AsVectors(Nodes);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(sums);
        for (var block = 0; block < nodes.Length; block++)
        {
            vectors[block] += multiple * NormalTail.Cdf(SimdMath.AddProduct(intercept, nodes[block], slope));
        }
    }

    /// <summary>Writes a name's hazard rate at each node, per unit of its intensity, which is −d ln(survival) / dΛ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteHazardMultiples(FactorName name, double cumulative, Span<double> multiples)
    {
        if (Count == 1)
        {
            multiples[0] = 1;
            return;
        }

        var score = TriggerCopula.Score(cumulative);
        var slopeOfScore = Math.Exp(-cumulative) / Gaussian.Density(score);
        var nodes = SimdMath.AsVectors(Nodes);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(multiples);
        for (var block = 0; block < nodes.Length; block++)
        {
            var distances = (name.Loading * nodes[block] - new Vector<double>(score)) * (1 / name.Residual);
            vectors[block] = slopeOfScore / name.Residual * NormalTail.Density(distances) / NormalTail.Cdf(distances);
        }
    }
}
