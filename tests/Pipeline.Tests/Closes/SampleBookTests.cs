namespace RiskPipeline.Pipeline.Tests.Closes;

/// <summary>Closes of the sample book, which holds every product.</summary>
public sealed class SampleBookTests : DeskTest
{
    [Fact]
    [Trait("Category", "Slow")]
    public async Task No_product_of_the_sample_book_depends_on_an_earlier_close()
    {
        using var alone = new Desk();
        await Desk.Run("run", Repository.SampleBook, Desk.File(Tables.FastSettings), "--from", "2025-06-27");
        await alone.Run("import", Repository.SampleBook, alone.File(Tables.FastSettings));

        Assert.Equal((await Desk.Report("--all-models")).Rows, (await alone.Close("2025-06-30", "--all-models")).Rows);
    }
}
