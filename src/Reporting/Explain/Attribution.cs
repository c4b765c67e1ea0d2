using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Explain;

/// <summary>One line of a P&amp;L explain: how one value changed, split by cause. The causes add up to the change.</summary>
internal sealed class Attribution(Total line)
{
    private readonly double[] _causes = new double[Enum.GetValues<Cause>().Length];
    private readonly List<(Status Status, string Id)> _parts = [];
    private readonly List<Caveat> _caveats = [];

    public double Start { get; private set; }

    public double End { get; private set; }

    /// <summary>What was received in between, less what was paid.</summary>
    public double CashFlow { get; private set; }

    public IReadOnlyList<double> Causes => _causes;

    /// <summary>The change in value plus the cash flow, with the status of the whole line.</summary>
    public Figure Change =>
        new Figure(line.Scope, line.Id, line.Measure, End - Start + CashFlow).WithCaveats([.. _caveats, .. _parts.OfTotal()]);

    /// <summary>Adds one trade or netting set to the line.</summary>
    /// <param name="stages">Its amount after each cause in turn. The last is its amount at the end.</param>
    public void Add(Entry entry, Posting start, IReadOnlyList<(Cause Cause, Posting Posting)> stages)
    {
        var end = stages[^1].Posting;
        var worst = start.Status > end.Status ? start : end;
        if (entry.Part.Scope == line.Scope && worst.Status != Status.Ok)
        {
            _caveats.Add(new(worst.Status, worst.Reason!));
        }
        else
        {
            _parts.Add((worst.Status, entry.Part.Id));
        }

        if (start.Amount is not { } startAmount || end.Amount is not { } endAmount)
        {
            return;
        }

        if (entry.IsCash)
        {
            CashFlow = CashFlow + endAmount - startAmount;
        }
        else
        {
            Start += startAmount;
            End += endAmount;
        }

        var previousAmount = startAmount;
        Cause? firstSkipped = null;
        foreach (var (cause, posting) in stages)
        {
            // A mix of old and new inputs may have no value: a curve may fit the new spreads only with the new recovery. The
            // change is then attributed to the next cause that has one.
            if (posting.Amount is not { } amount || (posting.Status == Status.Partial && worst.Status < Status.Partial))
            {
                firstSkipped ??= cause;
                continue;
            }

            if (firstSkipped is { } skipped)
            {
                var skippedName = skipped.ToSnakeCase();
                var causeName = cause.ToSnakeCase();
                var remark = $"{entry.Part.Id} has no value after {skippedName} alone, so that is in {causeName}";
                _caveats.Add(new(Status.Ok, remark));
            }

            _causes[(int)cause] += amount - previousAmount;
            previousAmount = amount;
            firstSkipped = null;
        }
    }
}
