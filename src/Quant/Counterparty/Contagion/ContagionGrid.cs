using System.Numerics.Tensors;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>Tabulates a book on its time grid, once for all paths.</summary>
internal sealed class ContagionGrid
{
    private readonly ContagionBook _book;
    private readonly double[] _edges;
    private readonly double[] _times;
    private readonly double[] _closeOuts;

    public ContagionGrid(ContagionBook book, double? stepsPerYear)
    {
        _book = book;
        _edges = ExposureGrid.Edges(book.Breaks, stepsPerYear ?? book.StepsPerYear);
        _times = [.. _edges.Zip(_edges.Skip(1), (start, end) => (start + end) / 2)];
        _closeOuts = [.. _times.Select(time => Math.Min(time + book.Window, _edges[^1]))];
        Nodes = [.. Tabulate()];
    }

    public GridNode[] Nodes { get; }

    private HiddenChain Chain => _book.Chain;

    /// <summary>Moves a law as the paths move: half a step of the chain, survival of the step, and the other half.</summary>
    public static void Advance(Span<double> law, ReadOnlySpan<double> halfStep, ReadOnlySpan<double> survival)
    {
        Span<double> middle = stackalloc double[law.Length];
        MatrixExponential.Multiply(law, halfStep, middle);
        TensorPrimitives.Multiply(middle, survival, middle);
        MatrixExponential.Multiply(middle, halfStep, law);
    }

    /// <summary>The probability, by state, that both parties and one reference name survive a node's step.</summary>
    public static double[] Survival(GridNode node, int name) =>
        [.. node.PartiesSurvive.Select((parties, state) => parties * Math.Exp(-node.Names[name][state]))];

    /// <summary>The close-out is linear in the names, so its mean needs only the law of each with the two parties.</summary>
    /// <param name="untilNameDefaults">For a book of one name: count only the parties' defaults that come before its own.</param>
    public (DefaultMeans Counterparty, DefaultMeans Own) Means(bool untilNameDefaults = false)
    {
        var states = Chain.States;
        var (theirs, ours) = (default(DefaultMeans), default(DefaultMeans));
        var (parties, withName) = (Chain.Prior.ToArray(), _book.Positions.Select(_ => Chain.Prior.ToArray()).ToArray());
        var value = new double[states];
        foreach (var node in Nodes)
        {
            Advance(parties, node.HalfStep, node.PartiesSurvive);
            TensorPrimitives.Multiply<double>(parties, node.Known, value);
            for (var name = 0; name < withName.Length; name++)
            {
                Advance(withName[name], node.HalfStep, Survival(node, name));
                TensorPrimitives.MultiplyAdd<double>(withName[name], node.Names[name].Part(RowPart.Value, states), value, value);
            }

            var alive = untilNameDefaults ? withName[0] : parties;
            DefaultMeans Add(DefaultMeans sum, PartyNode party) => new(
                sum.Unit + node.Discount * TensorPrimitives.Dot<double>(party.Defaults, alive),
                sum.CloseOut + node.Discount * TensorPrimitives.Dot<double>(party.Defaults, value));
            (theirs, ours) = (Add(theirs, node.Counterparty), Add(ours, node.Own));
        }

        return (theirs, ours);
    }

    private IEnumerable<GridNode> Tabulate()
    {
        StateIntensity[] parties = [_book.Counterparty.Intensity, _book.Own.Intensity];
        double[] valued = [.. _times, .. _closeOuts];
        var values = _book.Positions.Select(position => position.ValuesAt(valued, Chain, _book.Rates)).ToArray();
        var spreads = Array.ConvertAll(
            parties, party => _book.EstimatesJumps ? StateLegs.At(_times, party, _edges[^1], Chain, _book.Rates) : null);
        var (exact, simulated) = (Chain.Prior.ToArray(), Chain.Prior.ToArray());
        foreach (var (cell, time) in _times.Index())
        {
            var defaults = Chain.FirstDefaults(exact, _edges[cell], _edges[cell + 1], parties);
            var (step, window) = (time - Before(cell), _closeOuts[cell] - time);
            var (halfStep, halfWindow) = (Chain.Transitions(step / 2), Chain.Transitions(window / 2));
            var survival = Array.ConvertAll(StateIntensity.Hazard(parties, Before(cell), time), hazard => Math.Exp(-hazard));
            Advance(simulated, halfStep, survival);
            var names = _book.Positions.Zip(values, (position, value) => Row(position, value, cell, halfWindow)).ToArray();
            var known = _book.KnownAmounts.Where(due => due.Time > time).Sum(due => due.Amount * _book.Rates.Factor(due.Time))
                / _book.Rates.Factor(time);
            yield return new()
            {
                Time = time,
                Step = step,
                Discount = _book.Rates.Factor(time),
                HalfStep = halfStep,
                Window = window,
                HalfWindow = halfWindow,
                PartiesSurvive = survival,
                Counterparty = Party(defaults[0], simulated, spreads[0]?[cell]),
                Own = Party(defaults[1], simulated, spreads[1]?[cell]),
                Names = names,
                Known = known,
                Total = Total(names, known),
            };
        }
    }

    private double Before(int cell) => cell == 0 ? 0 : _times[cell - 1];

    // Dividing the exact probabilities by the law that the paths have makes the time and state of a default exact at any step.
    private PartyNode Party(double[] defaults, double[] simulatedLaw, StateLegs? legs)
    {
        var implied = legs?.ImpliedHazardByState() ?? [];
        var mean = legs is null ? 0 : Chain.Mean(implied);
        return new(
            [.. defaults.Zip(simulatedLaw, (exact, weight) => exact > 0 && weight > FilterKernel.Tiny ? exact / weight : 0)],
            implied,
            [.. implied.Zip(Chain.Prior, (hazard, probability) => probability * (hazard - mean))]);
    }

    private double[] Row(Position position, double[][] values, int cell, double[] halfWindow)
    {
        var (time, closeOut, value) = (_times[cell], _closeOuts[cell], values[cell]);
        double[] row = [.. position.Intensity.Hazard(Before(cell), time), .. value];
        if (_book.Window == 0)
        {
            return row;
        }

        var (hazard, payout) = (position.Intensity.Hazard(time, closeOut), position.TermsAt(time).OnDefault);
        var discount = _book.Rates.Factor(closeOut) / _book.Rates.Factor(time);
        var unpaid = position.FlowsBetween(time, closeOut, _book.Rates);
        var atEnd = Array.ConvertAll(values[_times.Length + cell], later => discount * later + unpaid);
        var atCloseOut = _book.Information == Information.Full
            ? atEnd
            : halfWindow.Chunk(Chain.States).Select(transitions => TensorPrimitives.Dot<double>(transitions, atEnd));
        return [.. row, .. hazard, .. hazard.Zip(value, (chance, before) => chance * (payout - before)), .. atCloseOut];
    }

    private double[] Total(double[][] names, double known)
    {
        var last = _book.Window == 0 ? RowPart.Value : RowPart.AtCloseOut;
        var total = new double[((int)last + 1) * Chain.States];
        total.Part(RowPart.Value, Chain.States).Fill(known);
        total.Part(last, Chain.States).Fill(known);
        foreach (var row in names)
        {
            TensorPrimitives.Add<double>(total, row, total);
        }

        return total;
    }
}
