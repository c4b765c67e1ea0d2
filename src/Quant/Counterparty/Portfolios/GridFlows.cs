using System.Runtime.CompilerServices;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Portfolios;

/// <summary>
/// The netted flows of some CDS on one name, laid out on a time grid. A model of credit needs them only roughly, since it values
/// just the departure from today's curve, whose own <see cref="ForwardValues"/> are exact.
/// </summary>
internal sealed class GridFlows
{
    // The flows are constant or linear between these times, which include those of the grid.
    private readonly double[] _times;
    private readonly Cover[] _pieces;
    private readonly double[] _paymentsAtEnds;
    private readonly int[] _pieceOfStep;
    private readonly double[] _protectionInMarginPeriod;

    public GridFlows(IReadOnlyList<CreditFlows> swaps, int steps, Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        _times = TimesOf(swaps, steps, grid);
        _pieces = new Cover[_times.Length - 1];
        for (var piece = 0; piece < _pieces.Length; piece++)
        {
            _pieces[piece] = new(_times[piece], _times[piece + 1], Protection: 0);
        }

        _paymentsAtEnds = new double[_pieces.Length];
        Add(swaps);

        _pieceOfStep = new int[steps + 1];
        _protectionInMarginPeriod = new double[steps];
        Protection = new double[steps];
        Premium = new double[steps];
        _pieceOfStep[0] = IndexOf(grid.TimeOf(0));
        for (var step = 0; step < steps; step++)
        {
            _pieceOfStep[step + 1] = IndexOf(grid.TimeOf(step + 1));
            _protectionInMarginPeriod[step] = MeanProtection(_pieceOfStep[step], tabulation.MarginPeriod);
            (Protection[step], Premium[step]) = MeansBetween(_pieceOfStep[step], _pieceOfStep[step + 1]);
        }

        var end = swaps.Select(swap => swap.End).Append(0).Max();
        Steps = Array.FindLastIndex(grid.Times, time => time < end) + 1;
    }

    /// <summary>The number of time steps at which something is still to be paid.</summary>
    public int Steps { get; }

    /// <summary>The mean notional of protection from each step's time to the next one's.</summary>
    public double[] Protection { get; }

    /// <summary>The mean yearly premium that we pay from each step's time to the next one's.</summary>
    public double[] Premium { get; }

    /// <summary>What the name's default pays at the time of a step.</summary>
    public double Payout(int step, double lossGivenDefault) =>
        lossGivenDefault * _pieces[_pieceOfStep[step]].Protection + _pieces[_pieceOfStep[step]].Accrued;

    /// <summary>
    /// The same for a default within the margin period that starts then, which protection may not last through.
    /// </summary>
    public double PayoutInMarginPeriod(int step, double lossGivenDefault) =>
        lossGivenDefault * _protectionInMarginPeriod[step] + _pieces[_pieceOfStep[step]].Accrued;

    /// <summary>For each step, today's worth of all later flows on a curve, given that the name is then alive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ForwardValues(Func<double, double> cumulativeHazard, double lossGivenDefault, DiscountCurve rates)
    {
        const double SmallExponent = 1e-4;
        var values = new double[_pieceOfStep.Length];
        var step = values.Length - 1;
        var value = 0.0;
        var hazardToEnd = cumulativeHazard(_times[^1]);
        var interestToEnd = rates.Forwards.Integral(_times[^1]);
        for (var index = _pieces.Length - 1; step >= 0; index--)
        {
            if (_pieceOfStep[step] > index)
            {
                values[step--] = value * Math.Exp(-interestToEnd);
            }

            var piece = _pieces[index];
            var length = piece.To - piece.From;
            var hazard = hazardToEnd - (hazardToEnd = cumulativeHazard(piece.From));
            var interest = interestToEnd - (interestToEnd = rates.Forwards.Integral(piece.From));

            // With x = hazard + interest, these are the integrals of exp(−x u) and of u exp(−x u) for u from 0 to 1.
            var x = hazard + interest;
            var decay = Math.Exp(-x);
            var isSmall = Math.Abs(x) < SmallExponent;
            var mean = isSmall ? 1 - x / 2 + x * x / 6 : (1 - decay) / x;
            var moment = isSmall ? 0.5 - x / 3 : (mean - decay) / x;
            var onDefault = (lossGivenDefault * piece.Protection + piece.Accrued) * mean + piece.AccrualRate * length * moment;
            value = decay * (value + _paymentsAtEnds[index]) + hazard * onDefault + piece.Running * length * mean;
        }

        return values;
    }

    private static double[] TimesOf(IReadOnlyList<CreditFlows> swaps, int steps, TimeGrid grid)
    {
        List<double> times = [0, .. grid.Times.AsSpan(0, steps), grid.TimeOf(steps)];
        foreach (var swap in swaps)
        {
            foreach (var cover in swap.Covers)
            {
                times.Add(cover.To);
            }
        }

        times.Sort();
        var distinct = new List<double>(times.Count);
        foreach (var time in times)
        {
            if (distinct.Count == 0 || time > distinct[^1])
            {
                distinct.Add(time);
            }
        }

        return [.. distinct];
    }

    private int IndexOf(double time) => _times.AsSpan().BinarySearch(time);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(IReadOnlyList<CreditFlows> swaps)
    {
        // Covers of the same period are added one after another, so that opposite trades cancel exactly.
        Cover[] covers = [.. swaps.SelectMany(swap => swap.Covers)];
        Array.Sort(Array.ConvertAll(covers, cover => cover.To), covers);
        foreach (var cover in covers)
        {
            for (var index = IndexOf(cover.From); _times[index] < cover.To; index++)
            {
                ref var piece = ref _pieces[index];
                piece = piece with
                {
                    Protection = piece.Protection + cover.Protection,
                    Accrued = piece.Accrued + cover.AccruedAt(piece.From),
                    AccrualRate = piece.AccrualRate + cover.AccrualRate,
                    Running = piece.Running + cover.Running,
                };
            }
        }

        foreach (var (time, amount) in swaps.SelectMany(swap => swap.Payments))
        {
            _paymentsAtEnds[IndexOf(time) - 1] += amount;
        }
    }

    private (double Protection, double Premium) MeansBetween(int firstPiece, int nextPiece)
    {
        var protection = 0.0;
        var premium = 0.0;
        foreach (var piece in _pieces.AsSpan(firstPiece..nextPiece))
        {
            protection += piece.Protection * (piece.To - piece.From);
            premium -= (piece.AccrualRate + piece.Running) * (piece.To - piece.From);
        }

        var length = _times[nextPiece] - _times[firstPiece];
        return (protection / length, premium / length);
    }

    private double MeanProtection(int firstPiece, double period)
    {
        var end = _times[firstPiece] + period;
        var mean = 0.0;
        for (var index = firstPiece; index < _pieces.Length && _times[index] < end; index++)
        {
            mean += _pieces[index].Protection * (Math.Min(_times[index + 1], end) - _times[index]) / period;
        }

        return mean;
    }
}
