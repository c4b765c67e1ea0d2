using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Questions;

/// <summary>A snapshot or the live market: its inputs, and what is stored of it. Each is read when it is first needed.</summary>
internal sealed class ResultSource
{
    private readonly Lazy<InputReader> _reader;
    private readonly Lazy<Evaluator> _market;
    private readonly Lazy<List<StoredFigures>> _units;

    public ResultSource(
        AsOf asOf,
        Close? close,
        Func<InputReader> reader,
        Func<Lazy<InputReader>, Evaluator> market,
        Func<List<StoredFigures>> units)
    {
        AsOf = asOf;
        Close = close;
        _reader = new(reader);
        _units = new(units);
        _market = new(() => market(_reader));
    }

    public AsOf AsOf { get; }

    /// <summary>The snapshot's close, or null for the live market.</summary>
    public Close? Close { get; }

    public InputReader Reader => _reader.Value;

    public Evaluator Market => _market.Value;

    public IReadOnlyList<StoredFigures> Units => _units.Value;

    /// <summary>The stored figures of the official models, in the order of reports.</summary>
    public List<Figure> Figures() =>
        [.. ResultRow.InOrder(Units.SelectMany(unit => unit.Figures).Where(figure => figure.Official), figure => figure)];

    public override string ToString() => Close is null
        ? $"the live market of {AsOf.Date.ToIso()}"
        : $"the close of {AsOf.Date.ToIso()}{(Close.Version > 1 ? $", version {Close.Version}" : "")}"
            + (Close.Decision is null ? "" : $" ({Close.State.ToText()})");
}
