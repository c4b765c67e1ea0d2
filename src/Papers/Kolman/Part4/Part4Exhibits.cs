namespace RiskPipeline.Papers.Kolman.Part4;

/// <summary>Part IV: tranches and portfolio loss.</summary>
internal static class Part4Exhibits
{
    public static IEnumerable<Exhibit> All =>
    [
        new("table-15", "Base correlations of iTraxx Europe on 28 June 2013, in percent", BaseCorrelationTable.Entries),
        CopulaFits("table-16", 2008, CopulaTable.Of2008),
        CopulaFits("table-17", 2013, CopulaTable.Of2013),
        CopulaFits("table-18", 2014, CopulaTable.Of2014),
        CopulaFits("table-19", 2015, CopulaTable.Of2015),
        new("table-20", "Loss of 100 credits under six models, as a part of the exposure", LossTable.Entries),
    ];

    private static Exhibit CopulaFits(string name, int year, CopulaTable table) =>
        new(name, $"Eight copulas fitted to the tranche spreads of {year}, as decimals", table.Entries);
}
