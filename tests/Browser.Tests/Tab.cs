using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Playwright;

namespace RiskPipeline.Browser.Tests;

/// <summary>A browser tab that shows the dashboard, with the actions that a user can take on it.</summary>
public sealed class Tab : IAsyncDisposable
{
    private readonly string _url;

    public Tab(IPage page, string url)
    {
        Page = page;
        _url = url;
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Dialog += (_, dialog) => Errors.Enqueue($"a dialog: {dialog.Message}");
        page.Console += (_, line) => RecordErrorIf(line.Type is "error" or "warning", line.Text);
        page.Request += (_, request) =>
            RecordErrorIf(!request.Url.StartsWith(url + "/", StringComparison.Ordinal), $"a request to {request.Url}");
    }

    public IPage Page { get; }

    /// <summary>Errors, console warnings, dialogs, and requests to anything but the service.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    /// <summary>Loads the tab's first view, and waits until every card has its answer.</summary>
    public async Task Open(string view)
    {
        await Page.GotoAsync($"{_url}/#/{view}");
        await Loaded();
    }

    /// <summary>Goes on to another view, and waits in the same way.</summary>
    public async Task Go(string view)
    {
        await Page.EvaluateAsync("view => { document.querySelector('main').ariaBusy = true; location.hash = `/${view}`; }", view);
        await Loaded();
    }

    public Task Loaded() => Page.WaitForFunctionAsync("() => document.querySelector('main').ariaBusy === 'false'");

    public ILocator Card(string title) => Page.GetByRole(AriaRole.Region, new() { Name = title, Exact = true });

    public ILocator KeyFigure(string measure) => Card("Key figures").Locator($"[data-measure={measure}]");

    public async Task<double> Value(string measure) =>
        double.Parse((await KeyFigure(measure).GetAttributeAsync("data-value"))!, CultureInfo.InvariantCulture);

    public ILocator Column(string card, int column) => Card(card).Locator($"tbody td:nth-child({column})");

    public Task Press(string card, string button) =>
        Card(card).GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async Task<string> Download(string card) =>
        await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(() => Press(card, "CSV"))).PathAsync());

    public async ValueTask DisposeAsync() => await Page.CloseAsync();

    private void RecordErrorIf(bool isWrong, string message)
    {
        if (isWrong)
        {
            Errors.Enqueue(message);
        }
    }
}
