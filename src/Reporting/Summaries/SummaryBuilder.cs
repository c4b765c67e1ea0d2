using System.Runtime.InteropServices;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Summaries;

/// <summary>One subject's summary as it is stored, with the units that hold its figures.</summary>
internal sealed record SummaryRow(string Key, Summary Summary, IReadOnlyList<string> Units);

/// <summary>Gathers the summaries of a close from one unit after another, and keeps only the figures that they show.</summary>
internal sealed class SummaryBuilder(Close close, BookHistory book)
{
    private readonly Dictionary<(string Scope, string Key), (List<Figure> Figures, List<string> Units)> _subjects = [];

    public void Add(string unit, IEnumerable<Figure> figures)
    {
        foreach (var figure in figures)
        {
            ref var subject = ref CollectionsMarshal.GetValueRefOrAddDefault(_subjects, Summary.KeyOf(figure), out var exists);
            if (!exists)
            {
                subject = ([figure], [unit]);
                continue;
            }

            if (Headline.Is(figure) || (figure.Official && !HasOneAsBad(subject.Figures, figure)))
            {
                subject.Figures.Add(figure);
            }

            if (subject.Units[^1] != unit)
            {
                subject.Units.Add(unit);
            }
        }
    }

    public IEnumerable<SummaryRow> Rows()
    {
        var terms = new BookTerms(book, close.Date);
        return _subjects.Select(subject => new SummaryRow(
            subject.Key.Key, Summary.Of(close.Date, null, subject.Value.Figures, terms), subject.Value.Units));
    }

    // A summary's status is that of the first of its worst figures, and its own figures count before inherited ones.
    private static bool HasOneAsBad(List<Figure> kept, Figure figure) => kept.Exists(
        other => other.Official && other.Status >= figure.Status && StatusOrigin.IsOwn(other) == StatusOrigin.IsOwn(figure));
}
