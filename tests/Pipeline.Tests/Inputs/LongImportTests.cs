using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;
using static System.FormattableString;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>Tests imports that are too long to hold in memory, or to check under the sequence lock.</summary>
public sealed class LongImportTests : DeskTest
{
    private static readonly DateOnly Today = new(2025, 2, 11);

    [Fact]
    public async Task A_history_that_is_spooled_is_reviewed_in_the_order_of_its_dates()
    {
        // The newest date comes first. One spread steps up for good on one day, and the file's last row corrects its first.
        const int Days = 9_000;
        const int Tenors = 30;
        const int StepDay = 4_000;
        var rows =
            from day in Enumerable.Range(0, Days)
            from tenor in Enumerable.Range(1, Tenors)
            let spread = tenor == 5 && day <= StepDay ? 300.5 : 100.5
            select Invariant($"{Today.AddDays(-day):O},cds_spread_bp,ACME,{tenor}Y,{spread}");

        var imported = await Desk.Import(Quotes([.. rows, $"{Day},cds_spread_bp,ACME,1Y,101"]));

        Assert.Contains("Stored 270,001 rows", imported.Error);
        Assert.Equal(StepDay * Tenors + 5 + 1, Desk.Number($"select line from quotes join flagged_quotes using (arrival)"));
        Assert.Equal(1, Desk.Number($"select count(*) from confirmations where confirming_date = {Today.AddDays(1 - StepDay)}"));
        Assert.Equal(101, Desk.Number($"select value from latest_quotes where tenor = '1Y'"));
        Assert.Equal(1, Desk.Number($"select count(*) from sqlite_master where type = 'index' and tbl_name = 'quotes'"));
    }

    [Theory]
    [InlineData(0, "jumps from 100 to 500")]
    [InlineData(-1, null)]
    public async Task A_tick_is_stored_while_a_long_import_is_checked_and_counts_in_its_review(int tickDay, string? flag)
    {
        await Desk.Import(Quotes($"{Day},share_price,ZETA,,1"));
        await using var service = await Desk.Serve(roles: Host.Roles.Ingestion);
        var intake = service.Part<Intake>();
        var key = new QuoteKey(QuoteKind.SharePrice, "ACME");
        List<Numbered<Quote>> history =
        [
            new(1, new(key, Today.AddDays(-1), 500)),
            .. Enumerable.Range(2, 50_000).Select(row => new Numbered<Quote>(row, new(key, Today.AddDays(-2 - row / 10), 100))),
        ];
        var tick = new Submission("tick", null, [new(1, new(key, Today.AddDays(tickDay), 500) { IsConfirmed = true })], []);
        var meanwhile = new Lazy<bool>(() => Task.Run(() => intake.Accept([tick])).Wait(TimeSpan.FromSeconds(30)));

        var receipt = intake.Accept([new("history", null, new Watched(history, meanwhile), [])]).Receipts.Single();

        Assert.True(meanwhile.Value);
        Assert.Equal(3, receipt.Sequence);
        Assert.Equal(flag is null ? [] : [new(1, $"ACME: share_price {flag}")], receipt.Flagged);
        Assert.Equal(flag is null ? 0 : 500, Desk.Number($"select value from quotes join flagged_quotes using (arrival)"));
        Assert.Equal(50_003, Desk.Number($"select count(*) from quotes"));
    }

    [Fact]
    public async Task A_long_import_that_is_refused_as_it_is_written_stores_nothing()
    {
        var rows = Enumerable.Range(0, 50_001)
            .Select(row => Invariant($"{Today.AddDays(-row / 10):O},share_price,N{row % 10},,5"));

        var refused = await Desk.Try(
            "import", Desk.File(Quotes([.. rows])), Desk.File($"trade,date,pv,reason\nNONE,{Day},1,Checked"));

        Assert.Contains("there is no trade NONE", refused.Error);
        Assert.Equal(0, Desk.Number($"select count(*) from quotes"));
        Assert.Equal(1, Desk.Number($"select count(*) from sqlite_master where type = 'index' and tbl_name = 'quotes'"));
    }

    [Theory]
    [InlineData("101.25;;;")]
    [InlineData("1.250;;;16:30-05:00")]
    [InlineData("-0;;;")]
    [InlineData(";99.5;100;9:00")]
    [InlineData("1.25%;;;")]
    [InlineData("1,250.5;;;")]
    [InlineData("101;N/A;;")]
    public void A_row_that_repeats_the_terms_of_an_earlier_one_reads_as_it_does_under_a_new_name(string cells)
    {
        Quote Second(string firstName) => Reader.Read(Table(
            "date;kind;name;tenor;source;value;bid;ask;time",
            $"{Day};cds_spread_bp;{firstName};5 Yr;broker;100.5;100.5;100.5;8:00",
            $"{Day};cds_spread_bp;ACME;5 Yr;broker;{cells}")).Quotes.Last().Value;

        Assert.Equal($"{Second("ZETA")}", $"{Second("ACME")}");
    }

    [Theory]
    [InlineData("100,5;", "written the other way")]
    [InlineData("100.5;25:00", "column time")]
    [InlineData(";", "column value is blank")]
    public void A_row_that_repeats_the_terms_of_an_earlier_one_is_still_checked(string cells, string problem) => Assert.Contains(
        problem,
        Reader.Refusal(Table("date;kind;name;value;time", $"{Day};share_price;A;100.5;", $"{Day};share_price;A;{cells}")));

    /// <summary>Quotes that make something else happen when they are first read.</summary>
    private sealed class Watched(List<Numbered<Quote>> quotes, Lazy<bool> onRead) : IReadOnlyCollection<Numbered<Quote>>
    {
        public int Count => quotes.Count;

        public IEnumerator<Numbered<Quote>> GetEnumerator()
        {
            _ = onRead.Value;
            return quotes.GetEnumerator();
        }

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
