using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Numerics;

/// <summary>Builds Brownian paths from the end inwards, so that the first few normals fix most of a path's shape.</summary>
internal sealed class BrownianBridge
{
    private const int None = -1;

    private readonly double[] _times;
    private readonly List<(int Node, int Left, int Right)> _order;

    /// <param name="times">Rising, and above 0.</param>
    public BrownianBridge(double[] times)
    {
        _times = times;
        _order = [(times.Length - 1, None, None)];
        var gaps = new Queue<(int Left, int Right)>([(None, times.Length - 1)]);
        while (gaps.TryDequeue(out var gap))
        {
            if (gap.Right - gap.Left > 1)
            {
                var middle = (gap.Left + gap.Right) / 2;
                _order.Add((middle, gap.Left, gap.Right));
                gaps.Enqueue((gap.Left, middle));
                gaps.Enqueue((middle, gap.Right));
            }
        }
    }

    /// <summary>The time whose normal is the most important (rank 0), the next most, and so on.</summary>
    public int NodeOf(int rank) => _order[rank].Node;

    /// <summary>Turns standard normals, a row of paths for each time, into the increments up to each time.</summary>
    public void ToIncrements(double[][] rows)
    {
        foreach (var (node, left, right) in _order)
        {
            var row = rows[node].AsSpan();
            var start = left == None ? 0 : _times[left];
            var toRight = right == None ? 0 : (_times[node] - start) / (_times[right] - start);
            TensorPrimitives.Multiply(row, Math.Sqrt((_times[node] - start) * (1 - toRight)), row);
            if (left != None)
            {
                TensorPrimitives.MultiplyAdd(rows[left], 1 - toRight, row, row);
            }

            if (right != None)
            {
                TensorPrimitives.MultiplyAdd(rows[right], toRight, row, row);
            }
        }

        for (var node = rows.Length - 1; node > 0; node--)
        {
            TensorPrimitives.Subtract<double>(rows[node], rows[node - 1], rows[node]);
        }
    }
}
