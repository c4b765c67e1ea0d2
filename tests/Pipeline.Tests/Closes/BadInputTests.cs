using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Closes;

/// <summary>Bad files, cells and options are refused with a clear message, and nothing is stored.</summary>
public sealed class BadInputTests : DeskTest
{
    [Theory]
    [InlineData("colour,size\nred,3", "line 1: the header is not that of any table")]
    [InlineData("date,kind,name,tenor,valeu\n2025-02-11,zero_rate_pct,USD,1Y,3", "line 1: column 'valeu' is not known")]
    [InlineData("date,name,tenor,value\n2025-02-11,USD,1Y,3", "line 1: column kind is missing")]
    [InlineData("date,kind,name,value\n2025-02-11,share_price,X,3\n2025-02-11,share_price,Y,3x", "line 3: column value is '3x'")]
    [InlineData("date,kind,name,value\n2025-02-11,share_price,X,NaN", "line 2: column value is 'NaN'; expected a number")]
    [InlineData("date,kind,name,value\n2025-02-11,share_price,X,1,250", "line 2: cell 5, '250', has no column name")]
    [InlineData("date,kind,name,value\n2025-02-30,share_price,X,3", "line 2: column date is '2025-02-30'; expected a date")]
    [InlineData("date,kind,name,value\n2025-02-11,cds_spread_bp,X,3", "line 2: column tenor is blank or missing")]
    [InlineData("date,kind,name,value\n2025-02-11,share_price,\"X,3", "quotation mark that is not closed")]
    [InlineData("setting,value\nstale_after_weekdays,soon", "line 2: column value is 'soon'")]
    [InlineData("", "is empty")]
    public async Task A_file_that_cannot_be_understood_is_refused_with_all_that_came_with_it(string table, string message)
    {
        await Desk.Import(Market());

        var result = await Desk.Try("import", Desk.File(Market("2025-02-12")), Desk.File(table, "bad.csv"));

        Assert.Equal(1, result.Status);
        Assert.Contains("bad.csv", result.Error);
        Assert.Contains(message, result.Error);
        Assert.Equal((1, 5), (Desk.Number($"select sequence from head"), Desk.Number($"select count(*) from quotes")));
    }

    [Theory]
    [InlineData("attach_pct", "3", "attach_pct does not apply to a cds")]
    [InlineData("model", "magic", "which cannot value a cds")]
    [InlineData("book", "total", "which results use for the whole book")]
    public async Task A_cell_that_cannot_be_honoured_is_refused(string column, string cell, string message) =>
        Assert.Contains(message, (await Desk.Try("import", Desk.File(TradesWith(column, $"{Cds("A")},{cell}")))).Error);

    [Fact]
    public async Task A_second_own_entity_is_refused()
    {
        await Desk.Import(Entities);

        var result = await Desk.Try("import", Desk.File("name,currency,own\nTHEM,USD,true"));

        Assert.Equal(1, result.Status);
        Assert.Contains("--data", result.Error);
    }

    [Theory]
    [InlineData(2, "--date is required", "close")]
    [InlineData(2, "expected a date", "close", "--date", "yesterday")]
    [InlineData(2, "--fromm", "run", "book", "--fromm", "2025-01-01")]
    [InlineData(2, "expected some of", "serve", "--roles", "pricing")]
    [InlineData(1, "there is no store", "report")]
    [InlineData(1, "does not exist", "import", "no-such.csv")]
    [InlineData(1, "Close__Cron", "serve", "--set", "Close:Cron=at six")]
    [InlineData(1, "no time in the future", "serve", "--set", "Close:Cron=0 0 18 * * ? 2020")]
    [InlineData(1, "must look like amqp", "serve", "--set", "ConnectionStrings:RabbitMq=amqp://127.0.0.1:1/two/hosts")]
    [InlineData(1, "Close__TimeZone", "serve", "--set", "Close:TimeZone=Mars")]
    [InlineData(1, "MaxRowz", "serve", "--set", "Api:MaxRowz=5")]
    [InlineData(1, "set Api__Key", "serve", "--urls", "http://0.0.0.0:0")]
    [InlineData(1, "at least 16 characters", "serve", "--urls", "http://0.0.0.0:0", "--set", "Api:Key=short")]
    [InlineData(1, "without Api__Key", "serve", "--set", "Api:ReadKey=k")]
    [InlineData(1, "must look like amqp", "serve", "--set", "ConnectionStrings:RabbitMq=localhost")]
    public async Task A_mistake_gets_its_exit_status_and_no_stack_trace(int status, string message, params string[] arguments)
    {
        var result = await Desk.Try(arguments);

        Assert.Equal((status, ""), (result.Status, result.Output));
        Assert.Contains(message, result.Error.Replace("'", "").Replace("Option ", ""));
        Assert.DoesNotContain("   at ", result.Error);
    }

    [Fact]
    public async Task A_store_of_a_newer_version_is_refused()
    {
        await Desk.Import(Market());
        Desk.Execute($"insert into migrations values ('29990101000000_Later', '99')");

        Assert.Contains("newer riskpipe", (await Desk.Try("report")).Error);
    }

    [Fact]
    public async Task Text_stays_text()
    {
        string[] ids = ["<img src=x onerror=alert(1)>", "=1+1", "'; drop table quotes; --", "Société \"Générale\", Paris"];
        await Desk.Import(Market(), Trades([.. ids.Select(id => Cds($"\"{id.Replace("\"", "\"\"")}\""))]));

        var report = await Desk.Close(Day);
        var html = (await Desk.Run("report", "--format", "html")).Output;
        var csv = (await Desk.Run("report", "--format", "csv")).Output;

        Assert.All(ids, id => Assert.True(report.Has(id), id));
        Assert.Contains("&lt;img src=x", html);
        Assert.DoesNotContain("<img", html);
        Assert.Contains(",'=1+1,accrued,,,isda,true,-15000", csv);
    }
}
