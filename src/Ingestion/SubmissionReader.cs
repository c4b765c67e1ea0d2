using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion;

/// <summary>Recognises files by their content and checks every row of them.</summary>
public sealed class SubmissionReader
{
    public SubmissionReader(IEnumerable<ITradeType> tradeTypes, IEnumerable<ModelColumns> modelColumns)
    {
        Books = new(tradeTypes, modelColumns);
        Formats = new([.. TableFormats.OfQuotes, .. BookTable.All.Select(Books.FormatOf)]) { Books = Books };
    }

    internal BookTables Books { get; }

    internal TableFormats Formats { get; }

    /// <summary>Returns one submission for each file, or for each sheet of a workbook.</summary>
    /// <param name="onFileRead">The callback to call after each file.</param>
    /// <exception cref="RefusedException">The files have problems, all of which are listed.</exception>
    public IReadOnlyList<Submission> Read(IEnumerable<InputFile> files, Action<InputFile>? onFileRead = null)
    {
        var reader = new FileReader(Formats).Read(files, onFileRead);
        RefusedException.ThrowIfAny(reader.Problems);
        return reader.Submissions;
    }
}
