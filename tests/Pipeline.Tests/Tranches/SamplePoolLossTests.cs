using RiskPipeline.Pipeline.Tests.Laws.Books;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Pipeline.Tests.Tranches;

public sealed class SamplePoolLossTests
{
    [Fact]
    public async Task The_probability_that_the_sample_index_passes_a_loss_falls_as_that_loss_grows()
    {
        using var stored = new StoredBook(new(new DateOnly(2025, 6, 30)));
        await stored.Desk.Run("import", Repository.SampleBook);

        var slices = stored.OfUnit("pool_loss", "EUROPE-125").Rows("EUROPE-125", Measure.ExpectedLoss);

        Assert.Equal(30, slices.Count);
        Assert.All(slices, slice => Assert.Equal(Status.Ok, slice.Status));
        Assert.Equal(slices.Select(slice => slice.Value).OrderDescending(), slices.Select(slice => slice.Value));
    }
}
