using System.CommandLine;
using RiskPipeline.Ingestion;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Host.Commands;

/// <summary>The command that asks a <see cref="Question"/>, with an option for each of its parameters.</summary>
internal sealed class QuestionCommand : StoreCommand
{
    private readonly Question _question;
    private readonly Dictionary<Option, Column> _options = [];
    private readonly Argument<string[]> _paths = CommonOptions.Paths();
    private readonly FormatOption _format = new();
    private readonly DialectOptions? _dialect;

    public QuestionCommand(Terminal terminal, Question question)
        : base(terminal, question.Name, question.Summary)
    {
        _question = question;
        if (question.Tables is { } tables)
        {
            _paths.Arity = ArgumentArity.ZeroOrMore;
            _paths.Description = tables;
            Add(_paths);
            _dialect = new(this);
        }

        foreach (var (column, help) in question.Parameters)
        {
            var option = OptionFor(column, help);
            _options[option] = column;
            Add(option);
        }

        Add(_format);
    }

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        var paths = _question.Tables is null ? [] : arguments.GetValue(_paths) ?? [];
        var tables = pipeline.Get<ProposalReader>().Read(InputFile.Find(paths, _dialect?.Read(arguments)), Terminal.Warn);
        if (paths.Length > 0 && tables.Count == 0)
        {
            throw new RefusedException($"{Names.ListFew(paths)}: there are no rows");
        }

        var parameters = new Dictionary<string, string>();
        foreach (var (option, column) in _options)
        {
            if (arguments.GetResult(option) is { Implicit: false } result)
            {
                // An option without a value is a flag.
                var text = result.Tokens is [var token] ? token.Value : "true";
                parameters.Add(column.Name, column.Canonical(text)!);
            }
        }

        var threads =
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation };
        _question.Ask(new(pipeline.Get<Archive>(), new(parameters), tables, threads))
            .Write(Terminal.Output, arguments.GetRequiredValue(_format));
        return ExitStatus.Done;
    }

    private static Option OptionFor(Column column, string help)
    {
        if (column.Form == CellForm.Flag)
        {
            return new Option<bool>($"--{column.Name.Replace('_', '-')}") { Description = help };
        }

        var helpName = column.Form switch
        {
            CellForm.Date => "DATE",
            CellForm.Number => "N",
            CellForm.Choice => string.Join('|', column.Choices),
            _ => column.Name.ToUpperInvariant(),
        };
        return CommonOptions.TextOption(column, helpName, help);
    }
}
