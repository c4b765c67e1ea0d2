using System.CommandLine;
using RiskPipeline.Calibration.Credit;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Tables;

namespace RiskPipeline.Host.Commands;

internal sealed class UpfrontCommand : Command
{
    private readonly Argument<string> _file =
        new("FILE") { Description = "A table of contracts, each with quoted_spread_bp or upfront_pct." };

    private readonly Option<string> _rates = new("--rates")
    {
        Description = "A quotes table or a Markit rate XML file.",
        HelpName = "RATES",
        Required = true,
    };

    public UpfrontCommand(Terminal terminal)
        : base("upfront", "Convert between quoted spreads and upfronts with the ISDA standard model. Needs no store.")
    {
        Add(_file);
        Add(_rates);
        SetAction(arguments => Convert(
            InputFile.Open(arguments.GetRequiredValue(_file)), InputFile.Open(arguments.GetRequiredValue(_rates)), terminal));
    }

    private static void Convert(InputFile contracts, InputFile rates, Terminal terminal)
    {
        var stated = MarkitRateXml.IsXml(rates.Content) ? MarkitRateXml.Parse(rates.Name, rates.Content) : null;
        var converter = new UpfrontConverter(
            stated?.Quotes ?? QuoteTable.Read(CsvTable.Parse(rates.Name, rates.Content)).ConvertAll(row => row.Value), stated);
        var lines = CsvTable.Parse(contracts.Name, contracts.Content)
            .Read("contracts", UpfrontConverter.Required, UpfrontConverter.Prices, converter.Convert);
        converter.Warnings.ToList().ForEach(terminal.Warn);
        terminal.Output.Write(string.Join('\n', [UpfrontConverter.Header, .. lines.Select(line => line.Value), ""]));
    }
}
