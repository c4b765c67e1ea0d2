using RiskPipeline.Ingestion.Files;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion;

/// <summary>The options that tell the reader what a file leaves out or leaves ambiguous.</summary>
/// <param name="Given">The options that have one value.</param>
public sealed record ReadOptions(Cells Given)
{
    public const string Skip = "skip";

    public static ReadOptions None { get; } = new(Cells.Of());

    public static Column DateOrder { get; } = Column.Choice("dates", "day-first", "month-first");

    public static Column DecimalSeparator { get; } = Column.Choice("decimal", "point", "comma");

    public static Column Encoding { get; } =
        new("encoding", "the name of an encoding, such as windows-1250", name => TextEncoding.Named(name)?.WebName);

    public static Column Sheet { get; } = Column.Text("sheet");

    public static Column Kind { get; } = QuoteKeyColumns.Kind;

    public static Column Name { get; } = Column.Text("name");

    public static Column Tenor { get; } = Column.Tenor("tenor");

    public static Column Currency { get; } = Column.Currency("currency");

    public static Column Coupon { get; } = Column.NotNegative("coupon");

    public static Column FiveYearMaturity { get; } = Column.Date("maturity-5y");

    /// <summary>The options that fill in what a history or a vendor's file leaves out of its quotes.</summary>
    public static Column[] QuoteTerms { get; } = [Kind, Name, Tenor, Currency, Coupon];

    /// <summary>Maps a column's name in the file to one of our columns, a kind of quote, or <see cref="Skip"/>.</summary>
    public IReadOnlyList<(string Column, string Meaning)> Columns { get; init; } = [];

    /// <summary>The factors to multiply columns by. One with no name scales a history's <see cref="Kind"/> columns.</summary>
    public IReadOnlyList<(string? Column, double Factor)> Scales { get; init; } = [];

    /// <summary>Formats an option and its value as this user would give it. It is null if they cannot give options.</summary>
    public Func<string, string, string>? Syntax { get; init; }

    /// <summary>Whether the user has a command line, and so every option.</summary>
    public bool IsCommand { get; init; }

    /// <summary>Whether <see cref="Name"/> is only for histories that state no name, and replaces none.</summary>
    internal bool KeepsNames { get; init; }

    public static ReadOptions OfCommand(Cells given) =>
        new(given) { IsCommand = true, Syntax = (option, value) => $"--{option} {value}" };

    /// <summary>Shows how to give an option, for an error message.</summary>
    internal string Usage(string option, string value) => Syntax?.Invoke(option, value) ?? $"{option} {value}";
}
