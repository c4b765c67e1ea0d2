using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>A row of the book, with the submission and the line that it comes from or follows from.</summary>
internal sealed record SourcedRow(BatchSource Source, int Line, BookRow Value)
{
    /// <summary>The submission and the line, as a message names them.</summary>
    public string Location => $"{Source.Submission.Name}, line {Line}";

    public static IEnumerable<SourcedRow> Of(IEnumerable<BatchSource> sources) =>
        sources.SelectMany(source => source.Rows, (source, row) => new SourcedRow(source, row.Line, row.Value));
}
