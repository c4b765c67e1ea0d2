using static RiskPipeline.Pipeline.Tests.Inputs.Reader;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>Tests the reading of .xlsx and .xls files.</summary>
public sealed class WorkbookTests
{
    private const string HiddenRowWarning = "hidden rows that are read: 1 in the table (row 3)";

    private static readonly DateOnly Date = new(2025, 2, 11);
    private static readonly object[] Header = ["date", "kind", "name", "value"];

    [Fact]
    public void An_xls_reads_as_the_clean_table_and_counts_its_hidden_rows()
    {
        var file = Xls.Save(
            [Header, [Date, "share_price", "Société", 1.125], [Date, "recovery_pct", "B", new Xlsx.Percent(0.35)]], hiddenRow: 3);

        var read = Read(file).Single();

        Assert.Equal([$"{Day} Société share_price 1.125", $"{Day} B recovery_pct 35"], read.Lines());
        Assert.Equal([HiddenRowWarning], read.Warnings);
        Assert.Equal(read.Lines(), Read(Packed(file)).Single().Lines());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_error_in_an_xls_is_not_taken_for_a_blank(bool isFormula) => Assert.Contains(
        "an error such as #REF! in row 2",
        Refusal(Xls.Save([[.. Header, "bid"], [Date, "share_price", "A", 1.0, new Xls.RefError(isFormula)]])));

    [Fact]
    public void A_bare_serial_date_in_an_xls_is_refused_because_its_date_system_is_unknown() =>
        Assert.Contains("row 2: column date is '45699'", Refusal(Xls.Save([Header, [45_699.0, "share_price", "A", 1.0]])));

    [Fact]
    public void An_error_in_an_xlsx_is_not_taken_for_a_blank() => Assert.Contains(
        "row 2: column bid is '#REF!', an error",
        Refusal(new Xlsx()
            .Sheet("S", [[.. Header, "bid"], [Date, "share_price", "A", 1.0, new Xlsx.ErrorValue("#REF!")]]).Save()));

    [Fact]
    public void A_zero_result_is_a_quote_only_if_the_workbook_was_calculated()
    {
        static byte[] File(bool fullCalcOnLoad, int result) => new Xlsx(fullCalcOnLoad: fullCalcOnLoad)
            .Sheet("S", [Header, [Date, "recovery_pct", "A", new Xlsx.Formula(result)]]).Save();

        Assert.Contains("row 2: column value is '#UNCALCULATED!'", Refusal(File(fullCalcOnLoad: true, 0)));
        Assert.Equal([$"{Day} A recovery_pct 0"], Read(File(fullCalcOnLoad: false, 0)).Single().Lines());
        Assert.Equal([$"{Day} A recovery_pct 40"], Read(File(fullCalcOnLoad: true, 40)).Single().Lines());
    }

    [Theory]
    [InlineData("1")]
    [InlineData("true")]
    public void Hidden_rows_are_read_and_counted(string hidden)
    {
        var read = Read(Prices("A", "B").SaveWith("<row r=\"3\"", $"<row r=\"3\" hidden=\"{hidden}\"")).Single();

        Assert.Equal(2, read.Quotes.Count);
        Assert.Equal([HiddenRowWarning], read.Warnings);
    }

    [Fact]
    public void A_percentage_is_read_even_if_its_style_says_not_to_apply_its_format()
    {
        var file = new Xlsx().Sheet("S", [Header, [Date, "recovery_pct", "A", new Xlsx.Percent(0.4)]])
            .SaveWith("<xf ", "<xf applyNumberFormat=\"0\" ");

        Assert.Equal([$"{Day} A recovery_pct 40"], Read(file).Single().Lines());
    }

    [Fact]
    public void A_strict_workbook_reads_as_a_usual_one()
    {
        var file = new Xlsx().Sheet("S", [Header, [Date, "recovery_pct", "Société", new Xlsx.Percent(0.4)]])
            .SaveStrict("s=\"1\"><v>45699</v>", "s=\"1\" t=\"d\"><v>2025-02-12</v>");

        Assert.Equal(["2025-02-12 Société recovery_pct 40"], Read(file).Single().Lines());
    }

    [Fact]
    public void A_column_needs_no_width()
    {
        var file = Prices("A").SaveWith("<sheetData>", "<cols><col min=\"1\" max=\"1\" style=\"1\"/></cols><sheetData>");

        Assert.Equal([$"{Day} A share_price 1"], Read(file).Single().Lines());
    }

    [Fact]
    public void Escaped_characters_are_decoded() =>
        Assert.Equal([$"{Day} ACME share_price 1"], Read(Prices("ACME_x000D_").Save()).Single().Lines());

    [Fact]
    public void A_cell_that_is_merged_downwards_fills_its_rows()
    {
        var file = Prices("A", null).SaveWith("</sheetData>", "</sheetData><mergeCells><mergeCell ref=\"C2:C3\"/></mergeCells>");

        Assert.Equal(["A", "A"], Read(file).Single().Quotes.Select(row => row.Value.Key.Name));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_time_of_day_is_read_in_either_date_system(bool countsFrom1904)
    {
        var workbook = new Xlsx(countsFrom1904)
            .Sheet("S", [[.. Header, "time"], [Date, "share_price", "A", 1.0, new TimeOnly(16, 30)]]);

        Assert.Equal(new TimeSpan(16, 30, 0), Read(workbook.Save()).Single().Quotes.First().Value.UtcTime);
    }

    [Fact]
    public void A_long_sheet_after_another_is_read_whole_with_its_row_numbers()
    {
        var rows = Enumerable.Range(2, 500).Select(row => new object[] { Date, "share_price", $"N{row}", 1.0 });

        var quotes = Read(Prices("A").Sheet("Long", [Header, .. rows]).Save())[1].Quotes;

        Assert.Equal(
            Enumerable.Range(2, 500).Select(row => (row, $"N{row}")), quotes.Select(row => (row.Line, row.Value.Key.Name)));
    }

    [Theory]
    [InlineData("<t>A</t>", "<t>", "</t>")]
    [InlineData("<v>1</v>", "<v><![CDATA[", "]]></v>")]
    [InlineData("<row r=\"2\"", "<row r=\"2\" spans=\"", "\"")]
    public void A_huge_cell_is_refused_before_it_is_held_in_memory(string oldXml, string before, string after)
    {
        const int Length = 20_000_000;
        var file = Prices("A").SaveWith(oldXml, before + new string('1', Length) + after);
        var allocatedBefore = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("the limit of 1,000,000 bytes in a row is exceeded", Refusal(file));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocatedBefore, 0, Length);
    }

    private static Xlsx Prices(params string?[] names) =>
        new Xlsx().Sheet("Prices", [Header, .. names.Select(name => new object?[] { Date, "share_price", name, 1.0 })]);
}
