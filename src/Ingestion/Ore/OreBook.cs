using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Ore.Market;
using RiskPipeline.Ingestion.Ore.Trades;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>Translates a master file's book into our tables: its trades, and the market and models that they need.</summary>
internal sealed class OreBook
{
    private readonly OreFiles _files;
    private readonly OreMaster _master;
    private readonly BookTables _tables;
    private readonly OreCalendars _calendars;
    private readonly OreConfiguration _configuration;
    private readonly OreConventions _conventions;
    private readonly OreEntities _entities = new();
    private readonly OreTodaysMarket _market;
    private readonly OreSimulation? _simulation;
    private readonly string _baseCurrency;
    private readonly Dictionary<string, List<string>> _simulatedCurrencies = [];

    public OreBook(OreFiles files, BookTables tables)
    {
        _files = files;
        _master = files.Master!;
        _tables = tables;
        _calendars = new(files.Roots(OreFiles.CalendarAdjustments));
        _configuration = new(files);
        _conventions = new(_configuration, _calendars);
        _market = new(files, _configuration, _conventions, _calendars, _entities);
        _simulation = files.Elements(OreFiles.Simulation, "CrossAssetModel").FirstOrDefault() is { } model
            ? new(model, tables, _market.Quotes)
            : null;
        _baseCurrency = _master.BaseCurrency ?? throw _master.Node.Error("no analytic has a baseCurrency");
    }

    public void Translate()
    {
        if (_files.Roots(OreFiles.TodaysMarket).Count == 0)
        {
            throw _master.Node.Error("it needs a marketConfigFile");
        }

        if (_market.Quotes.IsEmpty)
        {
            throw _master.Node.Error($"it needs a marketDataFile with quotes of {_master.AsOf.ToIso()}");
        }

        _master.WarnOfOtherAnalytics();
        var portfolio = new OrePortfolio(_files, _calendars, _tables);
        var trades = portfolio.Read();
        foreach (var trade in trades)
        {
            trade.Caveats.AddRange(trade.Needs.Distinct().SelectMany(_market.Supply));
        }

        if (_master.HasCounterpartyRisk)
        {
            AddNettingSets(trades);
        }
        else
        {
            _master.Node.Warn("no analytic of counterparty risk is active, so the trades are in no netting set");
        }

        AddFxRates();
        foreach (var trade in trades)
        {
            trade.Caveats.AddRange(trade.Needs.SelectMany(ConflictsWithTheBook));
            portfolio.Add(trade, keepsNettingSet: _master.HasCounterpartyRisk);
        }

        AddSetting("reporting_currency", _baseCurrency);
        AddSetting("discount_currency", _market.Curves.Collateral);
        AddSetting("fx_spot_lag_days", _market.FxRates.SpotLag);
        _entities.AddRows(_tables, _baseCurrency);
        _conventions.AddRows(_tables);
        _calendars.AddHolidays(_tables, includesUnused: false);
    }

    private static IEnumerable<string> CurrenciesOf(MarketNeed need) => need switch
    {
        MarketNeed.Discounting(var currency) => [currency],
        MarketNeed.Exchange(var first, var second) => [first, second],
        _ => [],
    };

    private void AddSetting(string name, object? value) =>
        new OreRow(Setting.Settings, _master.Node) { ["setting"] = name, ["value"] = value }.Add(_tables);

    private void AddFxRates()
    {
        foreach (var pair in _market.Curves.Pairs)
        {
            _market.FxRates.Traded(pair);
        }

        foreach (var currency in _market.Curves.Currencies)
        {
            _market.FxRates.Spot(currency, _baseCurrency);
        }
    }

    /// <summary>Finds the terms that ORE holds for one trade, and we for the whole book.</summary>
    private IEnumerable<string> ConflictsWithTheBook(MarketNeed need)
    {
        if (need is MarketNeed.Exchange(var first, var second))
        {
            return _market.FxRates.OtherSpotLag(new(first, second));
        }

        if (need is not MarketNeed.SwaptionVolatilities { IsBermudan: true, Currency: var currency }
            || _market.BermudanReversion is not { } parameter || CellText.Number(parameter.Value) is not { } reversion)
        {
            return [];
        }

        // A currency that is simulated already has its quote, which stands.
        _market.Quotes.Add(parameter, new(QuoteKind.MeanReversion, currency), OreRow.Percent(reversion)!.Value);
        return _simulatedCurrencies.ContainsKey(currency) && (_simulation?.MeanReversion(currency) ?? reversion) != reversion
            ? ["it takes the mean reversion of the simulation, and not that of its pricing engine"]
            : [];
    }

    private void AddNettingSets(List<OreTrade> trades)
    {
        List<string> ofEverySet =
            [.. _market.Supply(new MarketNeed.Discounting(_baseCurrency)), .. _market.Funding.Take(_master, _baseCurrency)];
        if (_master.Xva("dvaName") is { } own)
        {
            ofEverySet.AddRange(_market.Supply(new MarketNeed.Credit(own.Value)));
            _entities.RowOf(OreCreditKeys.EntityOf(own.Value), own)["own"] = true;
        }

        if (_simulation is not null && _configuration.SimulatesOnOtherCurves)
        {
            ofEverySet.Add("it is simulated on the curves of the pricing configuration, and not on those of the simulation's");
        }

        foreach (var name in (string[])["flipViewXVA", "fullInitialCollateralisation", "dynamicCredit"])
        {
            if (_master.IsOn(name))
            {
                ofEverySet.Add($"the parameter {name} is not honoured");
            }
        }

        foreach (var name in ((string[])["collateralFloor", "kva"]).Where(_master.IsOn))
        {
            _master.Xva(name)!.Warn(name == "kva"
                ? "ORE's KVA is not computed; the setting cost_of_capital_pct gives ours"
                : "the value of the collateralFloor is not computed");
        }

        var netted = trades.Where(trade => trade.NettingSet is not null);
        foreach (var set in netted.GroupBy(trade => trade.NettingSet!, Names.Comparer))
        {
            AddNettingSet(set.Key, [.. set], ofEverySet);
        }

        _simulation?.AddCorrelations(_simulatedCurrencies.Keys, _market.Shares.Names);
    }

    private void AddNettingSet(string id, List<OreTrade> trades, List<string> ofEverySet)
    {
        var definition = _files.Elements(OreFiles.NettingSets, "NettingSet")
            .LastOrDefault(node => Names.Match(OreNettingSet.IdOf(node), id));
        var counterparty = trades[0].Counterparty ?? throw trades[0].Node.Error($"{trades[0].Id} has no CounterParty");
        var set = new OreNettingSet(id, definition, _files);
        var row = set.Row(OreCreditKeys.EntityOf(counterparty), _baseCurrency, trades[0].Node);
        if (definition is null)
        {
            trades[0].Node.Warn($"the netting set {id} is not defined, and is taken to have no collateral");
        }

        row.Caveats.AddRange(ofEverySet);
        row.Caveats.AddRange(_market.Supply(new MarketNeed.Credit(counterparty)));
        if (_simulation?.CorrelatesCredit(counterparty) == true)
        {
            row.Caveats.Add($"the correlations of CR:{counterparty} are left out");
        }

        var information = _files.Elements(OreFiles.Counterparties, "Counterparties/Counterparty");
        if (information.LastOrDefault(node => node.Text("CounterpartyId") == counterparty) is { } stated)
        {
            _entities.AddCounterparty(stated);
        }

        var currencies = trades.SelectMany(trade => trade.Needs).SelectMany(CurrenciesOf);
        foreach (var currency in currencies.Prepend($"{row["currency"]}").Prepend(_baseCurrency).Distinct())
        {
            row.Caveats.AddRange(Simulate(currency));
        }

        row.Caveats.Distinct().ToList().ForEach(caveat => row.Source.Warn($"the netting set {id} is partial: {caveat}"));
        row.Add(_tables);
    }

    /// <summary>Takes the model of a currency and the quotes that it is fitted to, once.</summary>
    private List<string> Simulate(string currency)
    {
        if (!_simulatedCurrencies.TryGetValue(currency, out var problems))
        {
            _market.Supply(new MarketNeed.Discounting(currency));
            _market.SupplySimulation(currency, _simulation?.DomesticCurrency ?? _baseCurrency);
            problems = _simulation?.TakeCurrency(currency) ?? [];
            _simulatedCurrencies[currency] = problems;
        }

        return problems;
    }
}
