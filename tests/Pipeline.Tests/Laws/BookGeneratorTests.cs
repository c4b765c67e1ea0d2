using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Pipeline.Tests.Laws.Books;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Pipeline.Tests.Laws;

/// <summary>The generated books cover every product, and are reproducible.</summary>
public sealed class BookGeneratorTests
{
    [Fact]
    public void No_product_escapes_the_laws() => Assert.Equal(
        StoredBook.Services.GetServices<ITradeType>().Select(product => product.Type).Except([Trade.Unsupported]).Order(),
        new BookGenerator(seed: 1).EveryProduct.Trades.Select(trade => trade.Type).Distinct().Order());

    [Fact]
    public void A_seed_always_gives_the_same_tables() =>
        Assert.Equal(new BookGenerator(seed: 1).Netted().Tables(), new BookGenerator(seed: 1).Netted().Tables());
}
