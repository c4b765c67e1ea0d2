using System.CommandLine;

namespace RiskPipeline.Host.Commands;

/// <summary><c>riskpipe init</c>, which writes the starter book to a folder.</summary>
internal sealed class InitCommand : Command
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder to write to. It is made if need be." };

    public InitCommand(Terminal terminal)
        : base("init", "Write a small starter book to edit. It overwrites nothing.")
    {
        Add(_folder);
        SetAction(arguments => Write(arguments.GetRequiredValue(_folder), terminal));
    }

    private static void Write(string folder, Terminal terminal)
    {
        var names = NewFiles.Write(folder, [.. SampleBook.Starter()]);
        terminal.Say($"Wrote {names} to {folder}. Their figures are made up.");
        terminal.Say($"Edit them, then try 'riskpipe check {folder}' and 'riskpipe run {folder}'.");
    }
}
