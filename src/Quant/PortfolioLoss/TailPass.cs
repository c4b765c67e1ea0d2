namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>
/// Every obligor's expected loss within a tail, at one value of the factor, from one pass forwards and one backwards. Only
/// the law at the start of each block of obligors is kept, so memory grows with the root of their number.
/// </summary>
internal sealed class TailPass
{
    private readonly LatticeSteps[] _obligors;
    private readonly LossTail _tail;
    private readonly int _size;
    private readonly Window[] _starts;
    private readonly Window[] _laws;
    private readonly Window[] _payoffs = [new(), new()];

    public TailPass(LatticeSteps[] obligors, LossTail tail)
    {
        (_obligors, _tail, _size) = (obligors, tail, (int)Math.Ceiling(Math.Sqrt(obligors.Length)));
        _starts = [.. obligors.Chunk(_size).Select(_ => new Window())];
        _laws = [.. Enumerable.Range(0, _size + 1).Select(_ => new Window())];
    }

    /// <summary>In lattice units.</summary>
    public double[] Run(double negligible)
    {
        _starts[0].Cover(0, 1)[0] = 1;
        for (var block = 1; block < _starts.Length; block++)
        {
            Forward(block - 1, negligible).CopyTo(_starts[block]);
        }

        var losses = new double[_obligors.Length];
        for (var block = _starts.Length - 1; block >= 0; block--)
        {
            var (law, end) = (Forward(block, negligible), Math.Min((block + 1) * _size, _obligors.Length));
            if (end == _obligors.Length)
            {
                var payoff = _payoffs[end % 2].Cover(law.First, law.Length);
                for (var i = 0; i < payoff.Length; i++)
                {
                    payoff[i] = _tail.Includes(law.First + i);
                }
            }

            for (var i = end - 1; i >= block * _size; i--)
            {
                losses[i] = _payoffs[i % 2].Average(_payoffs[(i + 1) % 2], _obligors[i], _laws[i - block * _size]);
            }
        }

        return losses;
    }

    // Leaves the law before each of the block's obligors, and returns the one after the last.
    private Window Forward(int block, double negligible)
    {
        var count = Math.Min(_size, _obligors.Length - block * _size);
        _starts[block].CopyTo(_laws[0]);
        for (var i = 0; i < count; i++)
        {
            _laws[i + 1].Convolve(_laws[i], _obligors[block * _size + i], negligible);
        }

        return _laws[count];
    }
}
