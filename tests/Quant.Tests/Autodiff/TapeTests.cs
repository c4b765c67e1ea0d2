using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RiskPipeline.Quant.Autodiff;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Tests.Autodiff;

/// <summary>The adjoint of each operation against central differences, in every operand and parameter.</summary>
public class TapeTests
{
    private const int Paths = 32;
    private const int Rows = 5;
    private const int Nodes = 6;

    private static readonly Dictionary<string, Func<Operands, PathVector>> Operations = new()
    {
        ["add"] = a => a.X + a.Y + a.Single,
        ["subtract"] = a => a.Single - (a.X - a.Y) - a.Single * a.Single,
        ["multiply"] = a => a.Single * a.X * a.Y * a.X,
        ["divide"] = a => a.X / a.Y + a.Single / a.X + a.Y / a.Single,
        ["affine"] = a => 2 - 3 * (-a.X + 1),
        ["added product"] = a => a.X.AddProduct(a.X, a.Y).AddProduct(a.Y, a.Y).AddProduct(a.X, a.Single),
        ["shared sum"] = a => a.X + a.Y is var sum ? (sum + sum) * (sum - a.X) + (a.Y.Detached - a.Y.Detached + sum) : default,
        ["reciprocal"] = a => Reciprocal(a.X),
        ["exp"] = a => Exp(a.X),
        ["log"] = a => Log(a.X),
        ["sqrt"] = a => Sqrt(a.X),
        ["positive"] = a => Positive(a.X - a.Y),
        ["abs"] = a => Abs(a.X - a.Y),
        ["normal distribution"] = a => NormalCdf(4 * (a.X - a.Y)),
        ["step"] = a => Step(a.X, 1, 0.4) + Step(a.Y, 1, -0.4),
        ["sum"] = a => Sum(a.X),
        ["dot"] = a => Dot(a.X, a.Y) + Dot(a.X, a.X),
        ["mean"] = a => Mean(a.X),
        ["variance"] = a => Variance(a.X),
        ["sum of positives"] = a =>
            SumOfPositives(a.X * a.Y, a.X, a.Single, -1, a.Y) + SumOfPositives(a.X, a.Single, -a.Single, 1, a.Y),
        ["normalised exponentials"] = a => Normalise(RelativeExp(a.X)),
        ["gather"] = a => Stack(Row(a.X, 2), a.Y, Rotate(a.Single, 1), Row(a.X, 2)),
        ["read"] = a => a.X.Tape.Read(a.Matrix),
        ["matrix times"] = a => a.Matrix.Times(Stack(a.X, a.Single)),
        ["two matrices"] = a => a.Matrix.TimesPlus(Stack(a.X, a.Single), a.Matrix.Columns(0, Rows), a.Y),
        ["matrix weighted"] = a => a.Matrix.Weighted(a.X),
        ["affine by row"] = a => a.Matrix.Affine(1, a.X) + a.Matrix.Affine(3, a.Single),
        ["cubic"] = a => a.Functions.Cubic(4.9 * (a.Single - 0.5), Nodes),
        ["linear"] = a => a.Functions.Linear(7 * (a.Single - 0.5), Nodes),
    };

    public static TheoryData<string> Names => [.. Operations.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_reverse_sweep_agrees_with_central_differences(string name)
    {
        const double Bump = 1e-6;
        var random = new Random(1);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Between(0.5, 1.5))];
        var parameters = new ParameterSet();
        var matrix = parameters.Add(ParameterRoles.Model, [.. Enumerable.Range(0, Rows).Select(_ => Draw(2 * Nodes))], Nodes);
        var functions = parameters.Add(ParameterRoles.Model, [Draw(4 * Nodes)], 2 * Nodes);
        double[][] inputs = [Draw(Rows * Paths), Draw(Rows * Paths), Draw(Paths)];
        var tape = new Tape();
        (PathVector[] Vectors, PathVector Result) Run()
        {
            tape.Restart(Paths, ParameterRoles.All, isRecording: true);
            var vectors = Array.ConvertAll(inputs, input =>
            {
                var vector = tape.Allocate(input.Length / Paths, isActive: true);
                input.CopyTo(vector.Numbers);
                return vector;
            });
            return (vectors, Operations[name](new(vectors[0], vectors[1], vectors[2], matrix[1], functions[1])));
        }

        var (operands, result) = Run();
        var weights = Draw(result.Numbers.Length);
        var gradient = new double[parameters.Count];
        tape.StartSweep(gradient);
        result.Seed(weights);
        tape.Sweep();
        double[] adjoints = [.. operands.SelectMany(AdjointsOf), .. gradient];

        double Slope(double[] row, int index)
        {
            var original = row[index];
            double[] At(double value)
            {
                row[index] = value;
                return Run().Result.Numbers.ToArray();
            }

            var changes = At(original + Bump).Zip(At(original - Bump), (up, down) => up - down);
            row[index] = original;
            return changes.Zip(weights, (change, weight) => change * weight).Sum() / (2 * Bump);
        }

        var slopes = inputs.Concat(matrix.Rows).Concat(functions.Rows)
            .SelectMany(row => Enumerable.Range(0, row.Length), Slope).ToList();
        Assert.Contains(slopes, slope => slope != 0);
        Assert.All(slopes, (slope, index) => Assert.Equal(slope, adjoints[index], 1e-7 * Math.Max(1, Math.Abs(slope))));
    }

    private static double[] AdjointsOf(PathVector vector) =>
        MemoryMarshal.Cast<Vector512<double>, double>(vector.Adjoints).ToArray();

    private sealed record Operands(PathVector X, PathVector Y, PathVector Single, Coefficients Matrix, Coefficients Functions);
}
