using System.Globalization;
using RiskPipeline.Pipeline.Tests.Laws.Books;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Pipeline.Tests.Laws;

/// <summary>
/// A law that every figure obeys, tried on generated books. A failure has its seed in the test's name, and the tables of each
/// store in the test's output. Set RISKPIPE_LAW_SEEDS to try more seeds.
/// </summary>
public abstract class LawTest : IDisposable
{
    /// <summary>
    /// A tolerance of one cent on the ten million of a generated trade, which is above the error of solvers and rounding.
    /// </summary>
    protected const double Cent = 0.01;

    /// <summary>
    /// The relative error of a simulation's time grid, as docs/models/copula.md states it. No standard error covers it, so it
    /// counts where two figures come from different grids.
    /// </summary>
    protected const double TimeStepError = 0.004;

    // Noise alone exceeds this many standard errors once in 15,000 comparisons.
    private const double StandardErrors = 4;

    private readonly List<StoredBook> _stores = [];

    /// <summary>Two seeds in a row cover every kind of quote and every collateral rule.</summary>
    public static TheoryData<int> Seeds => SeedsUpTo(2);

    /// <summary>A single seed, for a test that takes seconds.</summary>
    public static TheoryData<int> OneSeed => SeedsUpTo(1);

    public void Dispose()
    {
        _stores.ForEach(store => store.Dispose());
        GC.SuppressFinalize(this);
    }

    protected static void AssertClose(string what, double expected, double actual, double tolerance) => Assert.True(
        Math.Abs(actual - expected) <= tolerance, $"{what} is {actual:G10}; expected {expected:G10} within {tolerance:G3}");

    protected static void AssertAtMost(string what, double limit, double actual, double tolerance) => Assert.True(
        actual <= limit + tolerance, $"{what} is {actual:G10}; expected at most {limit:G10}, give or take {tolerance:G3}");

    /// <summary>The tolerance for a sum or difference of figures, from their standard errors.</summary>
    protected static double Noise(params Figure[] figures) =>
        Cent + StandardErrors * Math.Sqrt(figures.Sum(figure => Math.Pow(figure.StdError ?? 0, 2)));

    /// <summary>The id and measure of each trade's value, and of each netting set's value and adjustments.</summary>
    private protected static List<(string Id, string Measure)> ValuesOf(Book book) =>
    [
        .. book.Trades.Select(trade => (trade.Id, Measure.Pv)),
        .. from set in book.NettingSets
           from measure in new[] { Measure.Pv, Measure.Cva, Measure.Dva }
           select (set.NettingSet, measure),
    ];

    private protected async Task<StoredBook> Store(Book book)
    {
        var stored = new StoredBook(book);
        _stores.Add(stored);
        var tables = book.Tables();
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"Store {_stores.Count}, valued on {book.Today:O}:\n\n{string.Join("\n\n", tables)}\n");
        await stored.Desk.Import(tables);
        return stored;
    }

    private static TheoryData<int> SeedsUpTo(int defaultCount)
    {
        var requested = Environment.GetEnvironmentVariable("RISKPIPE_LAW_SEEDS");
        return [.. Enumerable.Range(1, requested is null ? defaultCount : int.Parse(requested, CultureInfo.InvariantCulture))];
    }
}
