using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>Translates a netting set's credit support annex (CSA) and its collateral balances.</summary>
/// <param name="definition">ORE's definition, or null if it has none, in which case there is no collateral.</param>
internal sealed class OreNettingSet(string id, OreNode? definition, OreFiles files)
{
    private const double MarginQuantile = 0.99;
    private const int MarginHorizonCalendarDays = 14;
    private const int BusinessDaysInAMonth = 21;

    private readonly OreNode? _csa = definition?.Flag("ActiveCSAFlag") == true ? definition.Required("CSADetails") : null;

    /// <summary>The currency that the definition names, even if its CSA is not active.</summary>
    public string? StatedCurrency => definition?.Text("CSADetails/CSACurrency");

    /// <summary>The currency in which the collateral and the thresholds are, or null if there is no collateral.</summary>
    public string? CollateralCurrency => _csa?.Required("CSACurrency").Value;

    public static string? IdOf(OreNode node) => node.Text("NettingSetId") ?? node.Text("NettingSetDetails/NettingSetId");

    /// <param name="source">The element to which messages refer if there is no definition.</param>
    public OreRow Row(string counterparty, string currency, OreNode source)
    {
        var row = new OreRow(NettingSet.NettingSets, definition ?? source)
        {
            ["netting_set"] = id,
            ["counterparty"] = counterparty,
            ["currency"] = CollateralCurrency ?? currency,
            ["collateral"] = _csa is null ? "none" : "threshold",

            // ORE's adjustments take default as independent of exposure.
            ["model"] = "independent",
        };
        if (_csa is not null)
        {
            WriteVariationMargin(_csa, row);
        }

        WriteInitialMargin(row);
        return row;
    }

    /// <summary>The business days in a period. ORE counts a period of days on the calendar.</summary>
    private static int BusinessDays(Tenor period) =>
        BusinessDaysInAMonth * period.Months + (int)Math.Round(period.Days * 5 / 7.0);

    private void WriteVariationMargin(OreNode csa, OreRow row)
    {
        csa.Expect("Bilateral", "Bilateral", "CallOnly", "PostOnly");
        var direction = csa.Text("Bilateral");
        row["threshold_own"] = direction == "CallOnly" ? CellText.Infinity : csa.Number("ThresholdPay");
        row["threshold_counterparty"] = direction == "PostOnly" ? CellText.Infinity : csa.Number("ThresholdReceive");
        row["minimum_transfer_own"] = csa.Number("MinimumTransferAmountPay");
        row["minimum_transfer_counterparty"] = csa.Number("MinimumTransferAmountReceive");
        csa.Expect("IndependentAmount/IndependentAmountType", "FIXED");
        row["independent_amount"] = csa.Number("IndependentAmount/IndependentAmountHeld") is not 0 and var held ? held : null;
        row["collateral_balance"] = Balance("VariationMargin", row);

        // On a close-out grid it is the grid's lag that ORE takes as the margin period of risk.
        var lag = files.Elements(OreFiles.Simulation, "Parameters/CloseOutLag").FirstOrDefault();
        var calculation = files.Master?.Xva("calculationType")?.Value;
        var period = (calculation == "NoLag" ? lag : null) ?? csa.Child("MarginPeriodOfRisk");
        row["margin_period_days"] = period is null ? null : BusinessDays(period.AsPeriod());
        if (calculation is "AsymmetricCVA" or "AsymmetricDVA")
        {
            row.Caveats.Add($"both parties have the margin period of risk, whereas the calculationType is {calculation}");
        }

        var frequencies = csa.Child("MarginingFrequency")?.Children() ?? [];
        if (frequencies.Any(frequency => frequency.AsPeriod() is not { Months: 0, Days: <= 1 }))
        {
            row.Caveats.Add("margin is called daily, and not at its MarginingFrequency");
        }

        var received = csa.Number("CollateralCompoundingSpreadReceive") ?? 0;
        row["collateral_spread_bp"] = received == 0 ? null : OreRow.BasisPoints(received);
        if ((csa.Number("CollateralCompoundingSpreadPay") ?? 0) != received)
        {
            row.Caveats.Add("collateral that we post earns the spread of that which we receive");
        }
    }

    private void WriteInitialMargin(OreRow row)
    {
        var master = files.Master;
        var isApplied = _csa?.Flag("ApplyInitialMargin") == true;
        var isDynamic = master?.IsOn("dim") == true || master?.IsOn("mva") == true;
        if (isApplied)
        {
            _csa!.Expect("InitialMarginType", "Bilateral", "CallOnly", "PostOnly");
            var direction = _csa.Text("InitialMarginType");
            var amount = Balance("InitialMargin", row) is > 0 and var stated ? stated : (double?)null;
            row["initial_margin"] = isDynamic ? "dynamic" : null;
            row["initial_margin_held"] = direction == "PostOnly" ? 0 : amount;
            row["initial_margin_posted"] = direction == "CallOnly" ? 0 : amount;
        }
        else if (master?.IsOn("mva") == true)
        {
            // ORE then charges for a margin that protects neither party, as that on a hedge does.
            row["initial_margin"] = "hedge";
        }

        if (row["initial_margin"] is null)
        {
            return;
        }

        if (row["margin_period_days"] is "0")
        {
            row["margin_period_days"] = 1;
            const string Change = "its margin period of risk is one day, since dynamic initial margin needs one";

            // A margin for ten days covers one day's move in full, unless it is scaled down or posted only on the hedge.
            if (isApplied && (row["initial_margin_held"] ?? row["initial_margin_posted"]) is null)
            {
                row.Source.Warn($"{id}: {Change}");
            }
            else
            {
                row.Caveats.Add(Change);
            }
        }

        (string Name, double Ours)[] parameters =
            [("dimQuantile", MarginQuantile), ("dimHorizonCalendarDays", MarginHorizonCalendarDays), ("dimScaling", 1)];
        row.Caveats.AddRange(
            from parameter in parameters
            where master!.Xva(parameter.Name)?.AsNumber() is { } stated && stated != parameter.Ours
            select $"initial margin is the 99% quantile over ten business days, whatever the {parameter.Name}");
    }

    private double? Balance(string name, OreRow row)
    {
        var balance = files.Elements(OreFiles.CollateralBalances, "CollateralBalance")
            .LastOrDefault(node => Names.Match(IdOf(node), id));
        if (balance is null || (balance.Text("Currency") ?? CollateralCurrency) == CollateralCurrency)
        {
            return balance?.Number(name);
        }

        row.Caveats.Add($"its collateral balances are left out, since they are not in {CollateralCurrency}");
        return null;
    }
}
