using System.Numerics.Tensors;

namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>A function on a stretch of the lattice, and 0 elsewhere. It keeps its memory from one use to the next.</summary>
internal sealed class Window
{
    private double[] _memory = new double[64];
    private int _offset;

    public int First { get; private set; }

    public int Length { get; private set; }

    public Span<double> Values => _memory.AsSpan(_offset, Length);

    /// <summary>The law of the sum of some parts at one value of the factor, in one of two windows that take turns.</summary>
    public static Window LawOf(LatticeSteps[] parts, double factor, double negligible, Window[] turns)
    {
        turns[0].Cover(0, 1)[0] = 1;
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i].Given(factor);
            turns[(i + 1) % 2].Convolve(turns[i % 2], parts[i], negligible);
        }

        return turns[parts.Length % 2];
    }

    /// <summary>Moves it to another stretch, whose values are yet to be written.</summary>
    public Span<double> Cover(int first, int length)
    {
        _memory = length > _memory.Length ? new double[length + length / 2] : _memory;
        (First, Length, _offset) = (first, length, 0);
        return Values;
    }

    public void CopyTo(Window other) => Values.CopyTo(other.Cover(First, Length));

    /// <summary>
    /// Becomes the law of a loss plus an obligor's, by the reduced convolution (Kolman 2017, Appendix B): one shifted copy for
    /// each step that the obligor can cause. Ends whose probabilities are negligible are dropped.
    /// </summary>
    public void Convolve(Window law, LatticeSteps obligor, double negligible)
    {
        var before = law.Values;
        var after = Cover(law.First + obligor.Units[0], before.Length + obligor.Spread);
        TensorPrimitives.Multiply(before, obligor.Chances[0], after);
        after[before.Length..].Clear();
        for (var step = 1; step < obligor.Units.Length; step++)
        {
            if (obligor.Chances[step] > 0)
            {
                var shifted = after.Slice(obligor.Units[step] - obligor.Units[0], before.Length);
                TensorPrimitives.MultiplyAdd(before, obligor.Chances[step], shifted, shifted);
            }
        }

        var (start, end) = (0, after.Length);
        while (end > 1 && after[end - 1] < negligible)
        {
            end--;
        }

        while (start < end - 1 && after[start] < negligible)
        {
            start++;
        }

        (First, Length, _offset) = (First + start, end - start, start);
    }

    /// <summary>
    /// The adjoint: becomes the mean over an obligor's steps of a later payoff, on the stretch of the law before that obligor.
    /// Returns the expectation of the step times the payoff.
    /// </summary>
    public double Average(Window payoff, LatticeSteps obligor, Window law)
    {
        var product = 0.0;
        Cover(law.First, law.Length).Clear();
        for (var step = 0; step < obligor.Units.Length; step++)
        {
            var (units, chance) = (obligor.Units[step], obligor.Chances[step]);
            var shift = payoff.First - units - First;
            var (from, to) = (Math.Max(shift, 0), Math.Min(shift + payoff.Length, Length));
            if (to > from && chance > 0)
            {
                var later = payoff.Values[(from - shift)..(to - shift)];
                TensorPrimitives.MultiplyAdd(later, chance, Values[from..to], Values[from..to]);
                product += units == 0 ? 0 : units * chance * TensorPrimitives.Dot<double>(law.Values[from..to], later);
            }
        }

        return product;
    }
}
