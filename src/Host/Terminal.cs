using Microsoft.Extensions.Configuration;
using RiskPipeline.Reporting.Formats;
using Spectre.Console;

namespace RiskPipeline.Host;

/// <summary>
/// Where a command runs. Results go to <paramref name="Output"/>; progress, warnings and errors to <paramref name="Error"/>.
/// </summary>
public sealed record Terminal(TextWriter Output, TextWriter Error)
{
    /// <summary>Whether a person is watching, so that progress is drawn.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>appsettings.json in the working folder, then the environment.</summary>
    public Func<IConfigurationBuilder, IConfigurationBuilder> Configure { get; init; } = configuration => configuration
        .AddJsonFile(Path.GetFullPath("appsettings.json"), optional: true)
        .AddEnvironmentVariables();

    internal void Say(string message) => Error.WriteLine(TextReport.Inert(message));

    internal void Warn(string message) => Say($"warning: {message}");

    /// <param name="work">Is given what to call after each step, with the name of that step.</param>
    internal Task WithProgress(string title, int steps, Func<Action<string>, Task> work)
    {
        if (!IsInteractive)
        {
            return work(_ => { });
        }

        return AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) }).Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(progress =>
            {
                var bar = progress.AddTask(title, maxValue: steps);
                return work(done =>
                {
                    bar.Description = Markup.Escape($"{title} {done}");
                    bar.Increment(1);
                });
            });
    }
}
