using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Keys;

/// <summary>Our key for one of ORE's keys, or else the reason why its line is not used.</summary>
internal readonly record struct OreTranslation(QuoteKey? Key, string? Unused = null)
{
    public static OreTranslation Malformed { get; } = NotUsed("whose key is malformed");

    /// <summary>Converts the line's value to a decimal in our key's convention. It is null if the value is one already.</summary>
    public Func<double, double>? Convert { get; init; }

    public static OreTranslation NotUsed(string what) => new(null, what);

    public static OreTranslation WithTenor(QuoteKey key, string term) =>
        OreTerms.PeriodOrDate(term) is { } tenor ? new(key with { Tenor = tenor }) : Malformed;

    public Quote QuoteOf(OreLine line) =>
        Vendors.VendorQuotes.FromDecimal(Key!, line.Date, Convert?.Invoke(line.Value) ?? line.Value);
}

/// <summary>One line of ORE's market data or fixings.</summary>
internal sealed record OreLine(int Number, DateOnly Date, string Key, double Value)
{
    public string[] Parts => Key.Split('/');
}
