using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>Exact paths of the hidden chain.</summary>
internal sealed class ChainSampler(HiddenChain chain, int paths)
{
    private readonly (int State, double NextMove, SplitMix Random)[] _paths = new (int, double, SplitMix)[paths];

    // The rare bad states carry much of the loss, so paths start in them more often than the prior says.
    private readonly double[] _startOdds = [.. chain.Prior.Select(Math.Sqrt)];

    private readonly double[][] _moveOdds =
    [
        .. from state in Enumerable.Range(0, chain.States)
           select Enumerable.Range(0, chain.States).Select(next => next == state ? 0 : chain.Rate(state, next)).ToArray(),
    ];

    /// <summary>An index drawn in proportion to its odds, from a number between 0 and their sum. -1 if all are 0.</summary>
    public static int Pick(ReadOnlySpan<double> odds, double draw)
    {
        var picked = -1;
        for (var i = 0; i < odds.Length && draw >= 0; i++)
        {
            (picked, draw) = (odds[i] > 0 ? i : picked, draw - odds[i]);
        }

        return picked;
    }

    /// <summary>Starts every path, and sets the weights that undo the bias towards rare states.</summary>
    public void Restart(PathNoise noise, Span<double> weights)
    {
        var total = _startOdds.Sum();
        for (var path = 0; path < _paths.Length; path++)
        {
            var state = Pick(_startOdds, noise.FirstState[path] * total);
            _paths[path] = (state, -Math.Log(noise.FirstMove[path]) / LeavingRate(state), noise.Fork());
            weights[path] = _startOdds[state] * total;
        }
    }

    /// <summary>The state at a time, which is no earlier than the last one asked for.</summary>
    public int StateAt(int path, double time) => _paths[path].NextMove < time ? MoveUntil(path, time) : _paths[path].State;

    private int MoveUntil(int index, double time)
    {
        ref var path = ref _paths[index];
        while (path.NextMove < time)
        {
            path.State = Pick(_moveOdds[path.State], path.Random.Uniform() * LeavingRate(path.State));
            path.NextMove += path.Random.Exponential() / LeavingRate(path.State);
        }

        return path.State;
    }

    private double LeavingRate(int state) => Math.Abs(chain.Rate(state, state));
}
