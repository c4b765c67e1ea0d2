using System.Numerics;
using RiskPipeline.Quant.Counterparty.Exposure;
using static RiskPipeline.Quant.Counterparty.Contagion.FilterKernel;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>Turns paths of the filter into close-out scenarios. A default reweighs the filter: that is contagion.</summary>
internal sealed class ContagionExposure : IExposureModel
{
    private readonly FilterPaths _paths;
    private readonly PathNoise _noise;
    private readonly CloseOutWindow? _window;
    private readonly ExposureSlice _slice;
    private readonly Vector<double>[] _afterDefault;

    private ContagionExposure(FilterPaths paths, int batches, int seed)
    {
        (_paths, Batches) = (paths, batches);
        _noise = new([.. paths.Grid.Nodes.Select(node => node.Time)], paths.Count, seed);
        _window = paths.Book.Window > 0 ? new(paths, _noise) : null;
        _slice = new(paths.Filter.Blocks, _window?.Branches ?? 1);
        _afterDefault = new Vector<double>[paths.Book.Chain.States];
    }

    public int Batches { get; }

    public int PathsPerBatch => _paths.Count;

    public IReadOnlyList<double> Times => [.. _paths.Grid.Nodes.Select(node => node.Time)];

    public int Trades => 0;

    public (double Counterparty, double Own) LossGivenDefault =>
        (_paths.Book.Counterparty.LossGivenDefault, _paths.Book.Own.LossGivenDefault);

    public (DefaultMeans Counterparty, DefaultMeans Own)? Means =>
        _paths.Grid.Means(untilNameDefaults: _paths is not NettingSetPaths);

    public static ContagionExposure OfNettingSet(ContagionBook book, SimulationOptions options) => new(
        new NettingSetPaths(book, new(book, options.StepsPerYear), options.PathsPerBatch),
        options.Paths / options.PathsPerBatch,
        options.Seed);

    /// <summary>For a book of one name and nothing else. Its paths end at that name's default.</summary>
    public static ContagionExposure OfOneName(ContagionBook book, SimulationOptions options)
    {
        Require.That(book.Positions.Count == 1 && book.KnownAmounts.Count == 0, "this engine values trades on one name only");
        var grid = new ContagionGrid(book, options.StepsPerYear);
        return book.Information == Information.Full
            ? new(new SeenStatePaths(book, grid), batches: 1, options.Seed)
            : new(new OneNamePaths(book, grid, options.PathsPerBatch), options.Paths / options.PathsPerBatch, options.Seed);
    }

    public IEnumerable<ExposureSlice> Simulate(int batch)
    {
        _noise.Draw(batch);
        _paths.Restart(_noise);
        foreach (var (node, brownian) in _paths.Grid.Nodes.Zip(_noise.Brownian))
        {
            _paths.Advance(node, brownian);
            FillSlice(node);
            yield return _slice;
        }
    }

    public void Attribute(SliceLoadings loadings, Span<double> byTrade) =>
        throw new OutOfDomainException("the contagion model gives no allocation");

    private void FillSlice(GridNode node)
    {
        (_slice.Time, _slice.Discount) = (node.Time, node.Discount);
        _window?.MoveTo(node);
        for (var block = 0; block < _slice.Value.Length; block++)
        {
            _slice.Value[block] = Dot(_paths.Filter.Block(block), _paths.Living.Total(block, RowPart.Value));
            _window?.MoveTo(block);
            FillDefault(node.Counterparty, block, _slice.Counterparty);
            FillDefault(node.Own, block, _slice.Own);
        }
    }

    private void FillDefault(PartyNode party, int block, DefaultScenarios scenarios)
    {
        var filter = _paths.Filter.Block(block);
        var values = _paths.Living.Total(block, RowPart.Value);
        var law = _afterDefault.AsSpan();
        for (var state = 0; state < law.Length; state++)
        {
            law[state] = filter[state] * party.Defaults[state];
        }

        var probability = FilterPaths.Lanes(_paths.Weights)[block] * Normalise(law);
        var atDefault = scenarios.AtDefault[block] = new(probability, Dot(law, values));
        if (_window is null)
        {
            scenarios.AtCloseOut(block)[0] = atDefault;
        }
        else
        {
            _window.Split(law, atDefault, scenarios.AtCloseOut(block));
        }

        if (_paths.Book.EstimatesJumps)
        {
            // The jump is cov(value, hazard) / hazard. The hazard is read from the party's spread; the covariance is the prior's.
            var hazard = Dot(filter, party.ImpliedHazard);
            scenarios.Estimated[block] = new(hazard, _slice.Value[block] + Ratio(Dot(values, party.CovarianceWeights), hazard));
        }
    }
}
