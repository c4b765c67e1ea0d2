using RiskPipeline.Ingestion.Ore.Market;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>Takes the mean reversions, the calibration swaptions and the correlations of ORE's cross-asset model.</summary>
/// <param name="quotes">Where parameters are stored as quotes, or null without a master file to give their date.</param>
internal sealed class OreSimulation(OreNode model, BookTables tables, OreQuotes? quotes)
{
    private const double DaysInAMonth = 365.25 / 12;

    public string DomesticCurrency => model.Required("DomesticCcy").Value;

    public IEnumerable<string> Currencies => model.Children("Currencies/Currency").Select(currency => currency.Value);

    public IEnumerable<string> Shares => model.Children("Equities/Equity").Select(share => share.Value);

    /// <summary>A currency's mean reversion, or null if the model has no single one for it.</summary>
    public double? MeanReversion(string currency) => Constant(RatesModel(currency)?.Child("Reversion"));

    /// <summary>Takes the models of a currency's rates and of its exchange rate. Returns what could not be honoured.</summary>
    public List<string> TakeCurrency(string currency)
    {
        List<string> problems = [];
        if (RatesModel(currency) is { Name: "LGM" } rates)
        {
            TakeRates(currency, rates, problems);
        }
        else
        {
            problems.Add($"{currency} rates have one Hull-White factor, since the simulation has no LGM for them");
        }

        var fx = ModelOf(model.Children("ForeignExchangeModels/CrossCcyLGM"), currency, "foreignCcy");
        if (currency != DomesticCurrency && fx is not null && !IsCalibrated(fx, "Sigma"))
        {
            problems.Add($"the volatility of {currency}{DomesticCurrency} is fitted to its quotes, and is not the stated Sigma");
        }

        return problems;
    }

    /// <summary>Adds the correlation of every two factors, which in ORE is 0 unless it is stated.</summary>
    public void AddCorrelations(IReadOnlyCollection<string> currencies, IEnumerable<string> shares)
    {
        List<(string Theirs, string Ours)> factors =
        [
            .. currencies.Select(currency => ($"IR:{currency}", $"rates:{currency}")),
            .. currencies.Where(currency => currency != DomesticCurrency)
                .Select(currency => ($"FX:{currency}{DomesticCurrency}", $"fx:{currency}{DomesticCurrency}")),
            .. shares.Select(share => ($"EQ:{share}", $"shares:{share}")),
        ];
        var stated = model.Children("InstantaneousCorrelations/Correlation").ToList();
        foreach (var (index, first) in factors.Index())
        {
            foreach (var second in factors.Skip(index + 1))
            {
                var node = stated.FindLast(node => Sign(node, first.Theirs) * Sign(node, second.Theirs) != 0);
                var correlation = node is null ? 0 : Sign(node, first.Theirs) * Sign(node, second.Theirs) * node.AsNumber();
                new OreRow(Correlation.Correlations, node ?? model)
                {
                    ["factor_1"] = first.Ours,
                    ["factor_2"] = second.Ours,
                    ["correlation_pct"] = OreRow.Percent(correlation),
                }.Add(tables);
            }
        }
    }

    /// <summary>Whether the model correlates some credit factor, which ORE's netting sets then depend on.</summary>
    public bool CorrelatesCredit(string name) => model.Children("InstantaneousCorrelations/Correlation")
        .Any(node => Sign(node, $"CR:{name}") != 0 && node.AsNumber() != 0);

    /// <summary>1 if a correlation names a factor, −1 if it names the inverse of that pair, and otherwise 0.</summary>
    private static int Sign(OreNode correlation, string factor)
    {
        string?[] named = [correlation.Attribute("factor1"), correlation.Attribute("factor2")];
        if (named.Contains(factor))
        {
            return 1;
        }

        return factor.Split(':') is ["FX", var pair] && named.Contains($"FX:{CurrencyPair.Parse(pair)?.Inverse}") ? -1 : 0;
    }

    private static OreNode? ModelOf(IEnumerable<OreNode> models, string currency, string attribute) => models
        .Select(node => (Node: node, Key: node.Attribute(attribute) ?? node.Attribute("key") ?? ""))
        .Where(entry => entry.Key == "default" || entry.Key.Split('-')[0] == currency)
        .OrderBy(entry => entry.Key == "default").FirstOrDefault().Node;

    private static bool IsCalibrated(OreNode owner, string parameter) =>
        owner.Flag($"{parameter}/Calibrate") == true && owner.Text("CalibrationType") != "None";

    private static double? Constant(OreNode? parameter) =>
        parameter?.List("InitialValue").Select(CellText.Number).Distinct().ToList() is [var only] ? only : null;

    private OreNode? RatesModel(string currency) => ModelOf(model.Child("InterestRateModels")?.Children() ?? [], currency, "ccy");

    private void TakeRates(string currency, OreNode rates, List<string> problems)
    {
        var reversion = MeanReversion(currency);
        if (reversion is not null)
        {
            quotes?.Add(rates, new(QuoteKind.MeanReversion, currency), OreRow.Percent(reversion)!.Value);
        }

        if (reversion is null || IsCalibrated(rates, "Reversion") || rates.Text("Reversion/ReversionType") == "Hagan")
        {
            problems.Add($"{currency} has a constant Hull-White mean reversion, which is not fitted");
        }

        if (IsCalibrated(rates, "Volatility"))
        {
            AddStrip(currency, rates, problems);
        }
        else if (Constant(rates.Child("Volatility")) is > 0 and var volatility
            && (reversion == 0 || rates.Text("Volatility/VolatilityType") == "HullWhite"))
        {
            quotes?.Add(rates, new(QuoteKind.RateVolatility, currency), OreRow.BasisPoints(volatility)!.Value);
        }
        else
        {
            problems.Add($"{currency}'s volatility is fitted to swaptions, since only a constant Hull-White one can be stated");
        }
    }

    private void AddStrip(string currency, OreNode rates, List<string> problems)
    {
        int? MonthsTo(string text, int after) => OreTerms.PeriodOrDate(text) switch
        {
            { Date: { } date } => (int?)Math.Round((quotes?.AsOf.DaysUntil(date) ?? 0) / DaysInAMonth) - after,
            var period => period?.Months,
        };
        var options = (
            from pair in rates.List("CalibrationSwaptions/Expiries").Zip(rates.List("CalibrationSwaptions/Terms"))
            let expiry = MonthsTo(pair.First, after: 0) ?? 0
            let length = MonthsTo(pair.Second, after: expiry) ?? 0
            where expiry > 0 && length > 0
            orderby expiry
            select (Expiry: expiry, Length: length)).DistinctBy(option => option.Expiry);
        var strip = options.Select(option => $"{Tenor.OfMonths(option.Expiry)}x{Tenor.OfMonths(option.Length)}");
        new OreRow(CalibrationStrip.Calibrations, rates)
        {
            ["currency"] = currency,
            ["calibration_swaptions"] = string.Join(' ', strip),
        }.Add(tables);
        var hasStrikes = rates.List("CalibrationSwaptions/Strikes").Any(strike => strike != "ATM");
        if (hasStrikes || rates.Text("CalibrationType") == "BestFit")
        {
            problems.Add($"{currency}'s volatility is bootstrapped to swaptions at the money");
        }
    }
}
