using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Ore.Market;
using RiskPipeline.Ingestion.Ore.Trades;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>Translates those of ORE's XML files that a command names without a master file, as far as each can be.</summary>
internal sealed class OreLooseFiles(OreFiles files, BookTables tables)
{
    private readonly OreCalendars _calendars = new(files.Roots(OreFiles.CalendarAdjustments));

    public void Translate()
    {
        var portfolio = new OrePortfolio(files, _calendars, tables);
        var trades = portfolio.Read();
        trades.ForEach(trade => portfolio.Add(trade, keepsNettingSet: true));
        AddNettingSets(trades);
        AddCounterparties();
        AddModels();
        var conventions = new OreConventions(new(files), _calendars);
        conventions.AddAll();
        conventions.AddRows(tables);
        _calendars.AddHolidays(tables, includesUnused: true);
        Explain(OreFiles.Curves, "it lists the quotes of each curve, and counts only through a master file");
        Explain(OreFiles.TodaysMarket, "it names the curve for each purpose, and counts only through a master file");
        Explain(OreFiles.PricingEngines, "it counts only through a master file");
        Explain(OreFiles.Simulation, "its mean reversions and stated volatilities count only through a master file");
        if (files.Roots(OreFiles.NettingSets).Count == 0)
        {
            Explain(OreFiles.CollateralBalances, "it counts only together with the netting sets, so name both files");
        }
    }

    private void Explain(string root, string explanation) =>
        files.Roots(root).ForEach(node => node.Document.Context.Warn(explanation));

    private void AddNettingSets(List<OreTrade> trades)
    {
        foreach (var definition in files.Elements(OreFiles.NettingSets, "NettingSet"))
        {
            var id = OreNettingSet.IdOf(definition) ?? throw definition.Error("NettingSet has no NettingSetId");
            var set = new OreNettingSet(id, definition, files);
            var first = trades.Find(trade => Names.Match(trade.NettingSet, id));
            var counterparty = first?.Counterparty ?? definition.Text("Counterparty");
            var context = definition.Document.Context;
            if (counterparty is null)
            {
                context.CountInWarning("netting sets whose id is taken as their counterparty", definition.Line, "without trades");
            }

            var currency = set.StatedCurrency ?? context.UseOption(ReadOptions.Currency) ?? first?.Rows[0]["currency"]
                ?? throw definition.Error(
                    $"{id} has no CSACurrency; give {context.Options.Usage(ReadOptions.Currency.Name, "CCY")}");
            var row = set.Row(OreCreditKeys.EntityOf(counterparty ?? id), $"{currency}", definition);
            row.Caveats.ForEach(caveat => definition.Warn($"the netting set {id} is partial: {caveat}"));
            row.Add(tables);
        }
    }

    private void AddCounterparties()
    {
        var entities = new OreEntities();
        files.Elements(OreFiles.Counterparties, "Counterparties/Counterparty").ToList().ForEach(entities.AddCounterparty);
        entities.AddRows(tables, currency: null);
    }

    private void AddModels()
    {
        foreach (var model in files.Elements(OreFiles.Simulation, "CrossAssetModel"))
        {
            var simulation = new OreSimulation(model, tables, quotes: null);
            simulation.Currencies.SelectMany(simulation.TakeCurrency).ToList().ForEach(model.Warn);
            simulation.AddCorrelations([.. simulation.Currencies.Distinct()], simulation.Shares);
        }
    }
}
