using System.CommandLine;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Host.Commands.Controls;

/// <summary><c>riskpipe sign-off</c>, which locks a date's newest snapshot.</summary>
internal sealed class SignOffCommand : DecisionCommand
{
    private static readonly Column IdColumn = Column.Text("id");
    private static readonly Column CommentColumn = AuditEntry.ReasonColumn with { Name = "comment" };

    private readonly Option<int?> _version = new("--version")
    {
        Description = "The version that you have reviewed. If it is no longer the newest, nothing is signed.",
        HelpName = "N",
    };

    private readonly Option<string[]> _comments = new("--comment")
    {
        Description = "A comment on the figures of an id that are not ok. The id * stands for all others.",
        HelpName = "ID=TEXT",
    };

    private readonly Option<string?> _commentFile =
        new("--comments") { Description = "A table of such comments, with the columns id and comment.", HelpName = "FILE" };

    private readonly Option<bool> _allowOutdated =
        new("--allow-outdated") { Description = "Signs although inputs have changed since. They stay pending." };

    public SignOffCommand(Terminal terminal)
        : base(terminal, "sign-off", "Make a date's newest snapshot the official one, and lock the date.", needsReason: false)
    {
        _comments.Validators.Add(
            result => result.AddErrorIf(result.Tokens.Any(token => !token.Value.Contains('=')), "--comment needs ID=TEXT."));
        Add(_version);
        Add(_comments);
        Add(_commentFile);
        Add(_allowOutdated);
    }

    protected override Close Decide(Pipeline pipeline, DateOnly date, string? reason, ParseResult arguments)
    {
        var comments = (arguments.GetValue(_comments) ?? [])
            .Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(pair => new SignOffComment(pair[0], pair[1])).ToList();
        if (arguments.GetValue(_commentFile) is { } path)
        {
            comments.AddRange(StandaloneTable.Read(
                InputFile.Open(path),
                new Layout("comments", [IdColumn, CommentColumn], []),
                cells => new SignOffComment(cells.RequiredText(IdColumn), cells.RequiredText(CommentColumn)),
                Terminal.Warn));
        }

        var request = new SignOffRequest(date, arguments.GetValue(_version), reason, comments)
        {
            AllowsOutdated = arguments.GetValue(_allowOutdated),
        };
        return pipeline.Get<SignOffs>().SignOff(request, pipeline.Actor);
    }
}
