using System.Numerics;
using System.Runtime.InteropServices;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// Adds trades on rates and shares to the scenarios of any model of credit, path by path, so that all net under one agreement.
/// Each time has its own forward measure: today's curve then discounts, and the parties' curves give their defaults.
/// </summary>
internal sealed class MixedExposure(IExposureModel credit, MarketBook book, DiscountCurve rates, int seed) : IExposureModel
{
    private readonly double[] _times = [.. credit.Times];
    private readonly IReadOnlyList<(double Counterparty, double Own)> _firstDefaults = credit.FirstDefaults;
    private readonly Amounts _all = new(credit.PathsPerBatch);
    private readonly Amounts _part = new(credit.PathsPerBatch);
    private MarketPaths? _paths;
    private int _cell;

    /// <summary>Of each factor with <see cref="FactorNoise.Driver"/>, if the model of credit follows that. Else null.</summary>
    public Func<MarketFactor, double>? Correlation { get; init; }

    /// <summary>True if no amount depends on the model of credit. Its exact probabilities then replace its noisy ones.</summary>
    public bool NeedsOnlyDefaults { get; init; }

    public int Batches => credit.Batches;

    public int PathsPerBatch => credit.PathsPerBatch;

    public IReadOnlyList<double> Times => _times;

    public int Trades => credit.Trades + book.Trades;

    public (double Counterparty, double Own) LossGivenDefault => credit.LossGivenDefault;

    public bool FollowsPaths => credit.FollowsPaths || NeedsOnlyDefaults;

    public IReadOnlyList<(double Counterparty, double Own)> FirstDefaults => _firstDefaults;

    public (DefaultMeans Counterparty, DefaultMeans Own)? Means => credit.Means is var (theirs, ours)
        ? (Plus(theirs, cell => cell.Counterparty), Plus(ours, cell => cell.Own))
        : null;

    public IEnumerable<ExposureSlice> Simulate(int batch)
    {
        _paths = new(book.Factors, new(_times, PathsPerBatch, seed), batch, Correlation ?? (_ => 0));
        ExposureSlice? mixed = null;
        _cell = 0;
        foreach (var slice in credit.Simulate(batch))
        {
            mixed ??= new(slice.Value.Length, slice.Branches);
            (mixed.Time, mixed.Discount) = (slice.Time, slice.Discount);
            var holdings = book.Cells[_cell].Netted;
            _all.Fill(_paths, _cell, holdings);
            var control =
                Array.TrueForAll(holdings, HasKnownMean) ? _all : _part.Fill(_paths, _cell, holdings.Where(HasKnownMean));
            for (var block = 0; block < slice.Value.Length; block++)
            {
                mixed.Value[block] = slice.Value[block] + _all.Values[block];
            }

            Mix(slice, slice.Counterparty, _firstDefaults[_cell].Counterparty, control, mixed.Counterparty);
            Mix(slice, slice.Own, _firstDefaults[_cell].Own, control, mixed.Own);
            Mix(slice, slice.Plain, probability: 1, control, mixed.Plain);
            yield return mixed;
            _cell++;
        }
    }

    public void Attribute(SliceLoadings loadings, Span<double> byTrade)
    {
        credit.Attribute(loadings, byTrade[..credit.Trades]);
        var (onValue, onMove) = (new Vector<double>[loadings.Value.Length], new Vector<double>[loadings.Value.Length]);
        for (var block = 0; block < onValue.Length; block++)
        {
            for (var branch = 0; branch < loadings.Own.AtCloseOut(block).Length; branch++)
            {
                onMove[block] += loadings.Counterparty.AtCloseOut(block)[branch] + loadings.Own.AtCloseOut(block)[branch];
            }

            onValue[block] =
                onMove[block] + loadings.Value[block] + loadings.Counterparty.AtDefault[block] + loadings.Own.AtDefault[block];
        }

        foreach (var (trade, holding) in book.Cells[_cell].ByTrade.Index())
        {
            _part.Fill(_paths!, _cell, [holding]);
            for (var block = 0; block < onValue.Length; block++)
            {
                byTrade[credit.Trades + trade] +=
                    Vector.Sum(onValue[block] * _part.Values[block] + onMove[block] * _part.Moves[block]);
            }
        }
    }

    private bool HasKnownMean(Holding holding) => holding.Rule is null && Correlation is null;

    private DefaultMeans Plus(DefaultMeans means, Func<(double Counterparty, double Own), double> party) => means with
    {
        CloseOut = means.CloseOut + _times.Select((time, cell) => rates.Factor(time) * party(_firstDefaults[cell])
            * book.Cells[cell].Netted.Where(HasKnownMean).Sum(holding => holding.Table.Mean)).Sum(),
    };

    private void Mix(ExposureSlice slice, DefaultScenarios from, double probability, Amounts control, DefaultScenarios to)
    {
        to.Control ??= new Vector<double>[slice.Value.Length];
        for (var block = 0; block < slice.Value.Length; block++)
        {
            static CloseOut Plus(in CloseOut closeOut, Vector<double> sum) => closeOut with { Amount = closeOut.Amount + sum };
            var (value, exact) = (_all.Values[block], new CloseOut(new(probability), slice.Value[block]));
            var atDefault = NeedsOnlyDefaults ? exact : from.AtDefault[block];
            to.AtDefault[block] = Plus(atDefault, value);
            to.Estimated[block] = Plus(NeedsOnlyDefaults ? exact : from.Estimated[block], value);
            to.Control[block] = (from.Control?[block] ?? atDefault.Amount) + control.Values[block];
            for (var branch = 0; branch < slice.Branches; branch++)
            {
                var closeOut = !NeedsOnlyDefaults ? from.AtCloseOut(block)[branch] : branch == 0 ? exact : default;
                to.AtCloseOut(block)[branch] = Plus(closeOut, value + _all.Moves[block]);
            }
        }
    }

    /// <summary>The value of some holdings on each path, and its move over the margin period.</summary>
    private sealed class Amounts(int paths)
    {
        private readonly double[] _values = new double[paths];
        private readonly double[] _moves = new double[paths];

        public Span<Vector<double>> Values => MemoryMarshal.Cast<double, Vector<double>>(_values.AsSpan());

        public Span<Vector<double>> Moves => MemoryMarshal.Cast<double, Vector<double>>(_moves.AsSpan());

        public Amounts Fill(MarketPaths market, int cell, IEnumerable<Holding> holdings)
        {
            Array.Clear(_values);
            Array.Clear(_moves);
            foreach (var holding in holdings)
            {
                market.Add(holding, cell, _values, _moves);
            }

            return this;
        }
    }
}

internal static class MarketMixing
{
    /// <summary>A model of credit with some trades on rates and shares, which come last in an allocation.</summary>
    public static IExposureModel With(
        this IExposureModel credit, IReadOnlyList<MarketTrade> trades, DiscountCurve rates, ExposureRequest request,
        bool hasCreditTrades, Func<MarketFactor, double>? correlation = null) => trades.Count == 0
        ? credit
        : new MixedExposure(credit, new(trades, credit.Times, request), rates, request.Simulation.Seed)
        {
            Correlation = correlation,
            NeedsOnlyDefaults = !hasCreditTrades && correlation is null,
        };
}
