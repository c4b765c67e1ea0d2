using System.Numerics;
using static RiskPipeline.Quant.Counterparty.Contagion.FilterKernel;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>One name under incomplete information. Its default is integrated out, so only the signal is sampled.</summary>
internal sealed class OneNamePaths(ContagionBook book, ContagionGrid grid, int count) : FilterPaths(book, grid, count)
{
    private readonly PathTable _middle = new(count, book.Chain.States);
    private readonly double[] _squaredDrifts = [.. book.Signal.Select(drift => drift * drift)];

    public override void Advance(GridNode node, double[] brownian)
    {
        Living.MoveTo(node);
        var survival = ContagionGrid.Survival(node, name: 0);
        var weights = Lanes(Weights);
        Span<Vector<double>> before = stackalloc Vector<double>[States];
        Span<Vector<double>> after = stackalloc Vector<double>[States];
        for (var block = 0; block < Filter.Blocks; block++)
        {
            var law = _middle.Block(block);
            Move(Filter.Block(block), node.HalfStep, law);
            for (var state = 0; state < States; state++)
            {
                before[state] += law[state] *= survival[state] * weights[block];
            }

            var mass = Normalise(law);
            Observe(law, Book.Signal, Rise(law, Lanes(brownian)[block], node.Step), node.Step, hazard: []);
            Normalise(law);
            for (var state = 0; state < States; state++)
            {
                after[state] += law[state] *= mass;
            }
        }

        // On average the signal leaves the law as it was. Enforcing that across the batch removes most of the noise.
        Span<double> transitions = [.. node.HalfStep];
        for (var state = 0; state < States; state++)
        {
            var scale = Ratio(new(Vector.Sum(before[state])), new(Vector.Sum(after[state])))[0];
            foreach (ref var probability in transitions.Slice(state * States, States))
            {
                probability *= scale;
            }
        }

        for (var block = 0; block < Filter.Blocks; block++)
        {
            Move(_middle.Block(block), transitions, Filter.Block(block));
            weights[block] = Normalise(Filter.Block(block));
        }
    }

    // A normal draw with the mean and variance that the signal's rise has under the law.
    private Vector<double> Rise(ReadOnlySpan<Vector<double>> law, Vector<double> brownian, double step)
    {
        var mean = Dot(law, Book.Signal);
        var variance = Dot(law, _squaredDrifts) - mean * mean;
        return mean * step + Vector.SquareRoot(Vector<double>.One + variance * step) * brownian;
    }
}
