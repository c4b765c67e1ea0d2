using System.CommandLine;
using System.CommandLine.Parsing;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Host.Commands;

/// <summary>The options, arguments and usage checks that several commands share.</summary>
internal static class CommonOptions
{
    public static Option<DateOnly?> DateOption(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "DATE",
        CustomParser = result =>
        {
            var date = CellText.Date(result.Tokens[0].Value);
            result.AddErrorIf(date is null, $"{name} is '{result.Tokens[0].Value}'; expected a date such as 2008-09-15.");
            return date;
        },
    };

    /// <summary>An option that is named and checked as a column is.</summary>
    public static Option<string> TextOption(Column column, string helpName, string description)
    {
        var name = $"--{column.Name.Replace('_', '-')}";
        var option = new Option<string>(name) { Description = description, HelpName = helpName };
        option.Validators.Add(result => result.AddErrorIf(
            result.Tokens is [var token] && column.Canonical(token.Value) is null,
            $"{name} is '{string.Join(' ', result.Tokens)}'; expected {column.Expected}."));
        return option;
    }

    /// <summary>An argument of files and folders. It refuses a mistyped option, which the parser would take for a path.</summary>
    public static Argument<string[]> Paths() => new("PATH")
    {
        Description = "Data files, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
        Validators =
        {
            result => result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)).ToList()
                .ForEach(token => result.AddError($"Unrecognized option '{token.Value}'.")),
        },
    };

    public static void AddErrorIf(this SymbolResult result, bool condition, string message)
    {
        if (condition)
        {
            result.AddError(message);
        }
    }
}
