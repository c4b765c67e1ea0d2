namespace RiskPipeline.Pipeline.Tests;

/// <summary>A test with a store of its own.</summary>
public abstract class DeskTest : IDisposable
{
    protected Desk Desk { get; } = new();

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        Desk.Dispose();
        GC.SuppressFinalize(this);
    }
}
