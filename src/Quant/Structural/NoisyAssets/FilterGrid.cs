using System.Numerics;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>What is priced along the paths.</summary>
/// <param name="MeanAfter">Its mean value after a time, from each distance, counting 0 on default.</param>
/// <param name="Unit">About its price.</param>
internal sealed record Security(Func<double, Func<double, double>> MeanAfter, double Unit);

/// <summary>
/// The even grid on which simulated paths carry the filter's density, in the middle of each time step. Node i lies i + 1
/// spacings above the barrier. Results are read through exact half-step means, which need no differences at the barrier.
/// </summary>
internal sealed class FilterGrid
{
    /// <summary>In deviations of one step. The trapezoid rule's error on the kernel is then below single precision.</summary>
    private const double SpacingInDeviations = 0.8;

    private const int MostNodes = 20_000;

    public FilterGrid(NoisyFirm bank, double horizon, int steps, Security security)
    {
        var (motion, step) = (bank.Firm.Motion, horizon / steps);
        var (shift, deviation) = (motion.Drift * step, motion.Volatility * Math.Sqrt(step));
        var law = bank.Law.On(Mesh.For(bank.Firm, step / 2));
        var top = law.Distances[^1] + Math.Max(shift, 0) * steps + 6.5 * deviation * Math.Sqrt(steps);
        Spacing = SpacingInDeviations * deviation;
        Require.That(top / Spacing < MostNodes, "the asset volatility is too small beside the range of assets to be simulated");
        double[] nodes = [.. Enumerable.Range(1, WholeVectors(top / Spacing)).Select(i => i * Spacing)];
        float[] OnNodes(Func<double, double> value) => Array.ConvertAll(nodes, x => (float)value(x));

        var start = new KilledStep(motion, step / 2, law.Distances, nodes).Density(law.Probabilities);
        Start = Array.ConvertAll(start, density => density * Spacing > 1e-15 ? (float)(density * Spacing) : 0);
        Loss = OnNodes(x => motion.By(step / 2).Payment(x) is > 1e-15 and var loss ? loss : 0);
        var meanValue = security.MeanAfter(step / 2);
        Value = OnNodes(x => meanValue(x) / security.Unit);

        Reach = (int)((5.5 * deviation + Math.Abs(shift)) / Spacing + 0.5);
        var offsets = Enumerable.Range(-Reach, 2 * Reach + 1);
        Kernel = [.. offsets.Select(i => (float)(SpacingInDeviations * Gaussian.Density((i * Spacing + shift) / deviation)))];
        Mirror =
            [.. Enumerable.Range(1, Reach).Select(i => (float)-Math.Exp(-2 * shift * i * Spacing / (deviation * deviation)))];
    }

    public double Spacing { get; }

    /// <summary>The masses in the middle of the first step.</summary>
    public float[] Start { get; }

    /// <summary>The probability of default in the rest of a step.</summary>
    public float[] Loss { get; }

    /// <summary>The security's mean value at the end of a step.</summary>
    public float[] Value { get; }

    /// <summary>How many nodes a step's diffusion reaches on either side.</summary>
    public int Reach { get; }

    /// <summary>What a node gets in one step from each of its neighbours, from the lowest up.</summary>
    public float[] Kernel { get; }

    /// <summary>The factors that reflect the lowest nodes below the barrier, so that the plain kernel absorbs there.</summary>
    public float[] Mirror { get; }

    public static int WholeVectors(double nodes) => (int)Math.Ceiling(nodes / Vector<float>.Count) * Vector<float>.Count;
}
