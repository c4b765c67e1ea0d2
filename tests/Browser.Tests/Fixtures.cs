[assembly: AssemblyFixture(typeof(RiskPipeline.Browser.Tests.StartedBrowser))]

namespace RiskPipeline.Browser.Tests;

/// <summary>The one browser that all tests share.</summary>
public sealed class StartedBrowser : IAsyncLifetime
{
    public Chromium Chromium { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Chromium = await Chromium.Start();

    public ValueTask DisposeAsync() => Chromium.DisposeAsync();
}

/// <summary>A running service with the sample book and two closes of it.</summary>
public sealed class ServedSample : IAsyncLifetime
{
    public const string LastClose = "2025-06-30";

    public Desk Desk { get; } = new();

    public RunningService Service { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        // The sample leaves out the copulas' fits for speed, and the view of tranches shows them.
        var indices = await File.ReadAllTextAsync(Path.Combine(Repository.SampleBook, "indices.csv"));
        var withCopulas = Desk.File(indices.Replace(",false", ",true"));
        await Desk.Run("run", Repository.SampleBook, withCopulas, Desk.File(Tables.FewPaths), "--from", "2025-06-27");
        Service = await Desk.Serve();
        await Service.Settled();
    }

    public async ValueTask DisposeAsync()
    {
        await Service.DisposeAsync();
        Desk.Dispose();
    }
}
