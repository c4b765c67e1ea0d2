using System.Text;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Ore;
using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Ingestion.Vendors;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion;

/// <summary>Reads the files of one command as far as each can be read, and collects every problem.</summary>
internal sealed class FileReader(TableFormats formats)
{
    private readonly OptionUse _optionUse = new();
    private readonly OreFiles _looseOreFiles = new();
    private readonly QuoteSpool _spool = new();

    public List<Submission> Submissions { get; } = [];

    public List<string> Problems { get; } = [];

    public static XmlFile Xml(FileContent content) => new(content.Source, content.OpenText);

    /// <summary>Reads a file, and turns an I/O error into a refusal that names it.</summary>
    public static T Guarded<T>(InputFile file, Func<FileContent, T> read)
    {
        try
        {
            return read(file.Content());
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new RefusedException($"{file.Name} is damaged or cut short, or cannot be read: {error.Message}");
        }
    }

    /// <param name="onFileRead">The callback to call after each file, whether or not it has problems.</param>
    public FileReader Read(IEnumerable<InputFile> files, Action<InputFile>? onFileRead = null)
    {
        var options = ReadOptions.None;
        List<InputFile> inputs = [.. files];
        foreach (var file in inputs)
        {
            options = file.Options;
            try
            {
                var submissions = Guarded(file, content => Read(content, file));
                Submissions.AddRange(
                    from submission in submissions
                    select submission with { File = submission.File ?? file.Name, Folder = file.Folder });
            }
            catch (RefusedException refusal)
            {
                Problems.AddRange(refusal.Problems);
            }

            onFileRead?.Invoke(file);
        }

        if (_looseOreFiles.Documents.Count > 0)
        {
            // They come first, so that a table of ours in the same command can correct them.
            Submissions.InsertRange(
                0, Translate(() => _looseOreFiles, files => new OreLooseFiles(files, formats.Books!).Translate()));
        }

        if (_optionUse.IsNameContested)
        {
            var keepingNames = inputs.Select(file => file with { Options = file.Options with { KeepsNames = true } });
            return new FileReader(formats).Read(keepingNames);
        }

        if (Problems.Count == 0)
        {
            Problems.AddRange(_optionUse.Problems(options));
        }

        return this;
    }

    private List<Submission> Read(FileContent content, InputFile file) => content.Kind switch
    {
        ContentKind.Xlsx or ContentKind.Xls => ReadWorkbook(content, file.Options),
        ContentKind.Xml => ReadXml(content, file),
        _ => [ReadText(content, file.Options)],
    };

    private Submission ReadText(FileContent content, ReadOptions options)
    {
        using var text = content.OpenText();
        var sheet = content.Kind == ContentKind.Json
            ? JsonSheet.Read(content.Source, Encoding.UTF8.GetBytes(text.ReadToEnd()), new())
            : DelimitedText.Read(content, formats.IsColumn);
        return ReadSheet(content, sheet, options) ?? throw formats.Unrecognised(sheet);
    }

    private List<Submission> ReadXml(FileContent content, InputFile file)
    {
        var xml = Xml(content);
        var root = xml.Root();
        var context = new ReadContext(content.Source, file.Options);
        switch (root.Name.LocalName)
        {
            case OreIndexWeights.Root:
                return [Finish(content, context, OreIndexWeights.Read(xml, root, context))];
            case OreMaster.Root when !file.Options.IsCommand || file.Folder is not null || formats.Books is null:
                // A folder would give its files twice, and a dropped file must not make a service read others.
                throw xml.Refusal(root, "this is a master file of ORE's, which is read only if a command names it by itself");
            case OreMaster.Root:
                return Translate(() => OreFiles.OfMaster(root, context), files => new OreBook(files, formats.Books).Translate());
            case var _ when OreFiles.Holds(root) && formats.Books is not null:
                _looseOreFiles.Add(root, context);
                return [];
            case var _ when IsdaRateXml.Holds(root):
                return [Finish(content, context, IsdaRateXml.Of(xml, root).Read(context))];
            case var other:
                throw xml.Refusal(
                    root,
                    $"{ReadContext.Excerpt(other)} is neither the ISDA model's {IsdaRateXml.CurveElement} "
                    + "nor one of ORE's files that we read");
        }
    }

    /// <summary>Translates some of ORE's files together. If that fails, it records why and returns nothing.</summary>
    private List<Submission> Translate(Func<OreFiles> read, Action<OreFiles> translate)
    {
        try
        {
            var files = read();
            translate(files);
            List<Submission> submissions = [];
            foreach (var document in files.Documents)
            {
                submissions.AddRange(document.Submissions(files.Master?.AsOf));
                Problems.AddRange(document.Context.Problems);
                _optionUse.Add(document.Context, submissions[^1]);
            }

            return submissions;
        }
        catch (UntranslatableException problem)
        {
            Problems.Add(problem.Location is null ? problem.Message : $"{problem.Location}: {problem.Message}");
            return [];
        }
    }

    private List<Submission> ReadWorkbook(FileContent content, ReadOptions options)
    {
        var sheets = new Workbook(content).Sheets();
        var requested = options.Given.Text(ReadOptions.Sheet);
        _optionUse.Add(ReadOptions.Sheet);
        var chosen = sheets.FindAll(sheet => requested is null ? !sheet.IsHidden : Names.Match(sheet.SheetName, requested));
        if (chosen.Count == 0)
        {
            var names = sheets.ConvertAll(sheet => sheet.SheetName!);
            throw new RefusedException(
                $"{content.Source} has no sheet {requested ?? "that is visible"}, only {string.Join(", ", names)}"
                + Names.Suggestion(requested ?? "", names));
        }

        var submissions = new List<Submission>();
        var warnings = new List<string>();
        foreach (var sheet in chosen)
        {
            if (ReadSheet(content, sheet, options) is { } submission)
            {
                submissions.Add(submission);
            }
            else if (sheet.Rows.Any())
            {
                warnings.Add($"sheet {sheet.SheetName} is not read: it has no header of a table");
            }
        }

        if (submissions.Count == 0)
        {
            throw formats.Unrecognised(chosen.Find(sheet => sheet.Rows.Any()) ?? chosen[0]);
        }

        warnings.AddRange(
            from sheet in sheets
            where requested is null && sheet.IsHidden
            select $"sheet {sheet.SheetName} is not read: it is hidden");
        submissions[0] = submissions[0] with { Warnings = [.. submissions[0].Warnings, .. warnings] };
        return submissions;
    }

    /// <summary>Returns null if the sheet is in none of the formats.</summary>
    private Submission? ReadSheet(FileContent content, Sheet sheet, ReadOptions options)
    {
        var context = new ReadContext(sheet.Source, options, sheet.RowLabel) { Spool = _spool };
        try
        {
            return formats.Read(sheet, context) is { } submission ? Finish(content, context, submission, sheet.SheetName) : null;
        }
        catch (RefusedException)
        {
            // The problems that were found before the refusal are reported too.
            Problems.AddRange(context.Problems);
            throw;
        }
    }

    private Submission Finish(FileContent content, ReadContext context, Submission submission, string? sheetName = null)
    {
        Problems.AddRange(context.Problems);
        _optionUse.Add(context, submission);
        return context.Finish(submission, Submission.DigestOf(content.Hash, sheetName));
    }
}
