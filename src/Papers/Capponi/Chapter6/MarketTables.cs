using RiskPipeline.Papers.Capponi.Models;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Processes;
using static System.FormattableString;
using static RiskPipeline.Papers.Capponi.Chapter6.ScenarioTables;

namespace RiskPipeline.Papers.Capponi.Chapter6;

/// <summary>Section 6.6: a CDS agreed on 5 January 2006 and marked by British Airways on 1 May 2008.</summary>
internal static class MarketTables
{
    private const double LossGivenDefault = 0.6;

    // There are 847 days from the trade date to the valuation date.
    private const double YearsBetween = 847 / 365.0;

    // Each firm has its CIR parameters from Table 6.10, its quotes from Table 6.8, and the first five years of Table 6.9.
    private static readonly Firm Lehman = new(
        "Lehman Brothers",
        [0.0001m, 0.036m, 0.0432m, 0.0553m],
        [6.8, 10.2, 14.4, 18.7, 23.2, 27.3, 30.5, 33.7, 36.5, 38.6],
        [203, 188.5, 166.75, 152.25, 145]);

    private static readonly Firm Shell = new(
        "Royal Dutch Shell",
        [0.0001m, 0.0394m, 0.0219m, 0.0192m],
        [4, 5.8, 7.8, 10.1, 11.7, 15.8, 19.4, 20.5, 21, 21.4],
        [24, 24.6, 26.4, 28.5, 30]);

    private static readonly Firm Airways = new(
        "British Airways",
        [0.00002m, 0.0266m, 0.2582m, 0.0003m],
        [10, 23.2, 50.6, 80.2, 110, 129.5, 142.8, 153.6, 162.1, 168.8],
        [151, 230, 275, 305, 335]);

    /// <summary>Table 6.10: the CIR parameters fitted to each firm's quotes of 2006.</summary>
    public static IEnumerable<Entry> Fits() => new[] { Lehman, Shell, Airways }.SelectMany(FitEntries);

    /// <summary>Table 6.11: a CDS on Shell, traded with Lehman.</summary>
    public static IEnumerable<Entry> OnShell() => MarkToMarket(
        PrintedTables.Table11, Lehman, Shell, printedRiskFree: 84.2m, "Not found. The table as a whole does not reproduce.");

    /// <summary>Table 6.12: a CDS on Lehman, traded with Shell.</summary>
    public static IEnumerable<Entry> OnLehman() => MarkToMarket(
        PrintedTables.Table12,
        Shell,
        Lehman,
        printedRiskFree: 529.2m,
        "The rows cannot belong to their labels: they show less wrong-way risk at r12 = 0.6 than at -0.5.");

    private static IEnumerable<Entry> FitEntries(Firm firm)
    {
        const string NotIdentified = "Quotes do not identify four parameters: compare the errors of the two fits.";
        var quotes = Quotes(firm.Spreads2006);
        var fit = CirFit.ToQuotes(quotes, LossGivenDefault, Rates);
        (string Name, double Value)[] ours = [("y0", fit.Start), ("kappa", fit.Speed), ("mu", fit.Level), ("nu", fit.Volatility)];
        foreach (var (parameter, published) in ours.Zip(firm.Parameters))
        {
            var entry = new Entry($"{firm.Name} {parameter.Name}", parameter.Value) { Published = published };
            yield return entry.WithCauseIfDifferent(NotIdentified);
        }

        yield return new($"{firm.Name} rms error in bp, printed parameters", RmsErrorBp(firm.Process, quotes));
        yield return new($"{firm.Name} rms error in bp, our parameters", RmsErrorBp(fit, quotes));
    }

    /// <summary>The root mean square difference between a process's par spreads and the quotes, in basis points.</summary>
    private static double RmsErrorBp(Cir process, List<(double Maturity, double Spread)> quotes)
    {
        double ParSpread(double maturity) => CdsFlows.ParSpread(maturity, process.Bond, LossGivenDefault, Rates);
        var meanSquaredError = quotes.Average(quote => Math.Pow(ParSpread(quote.Maturity) - quote.Spread, 2));
        return BasisPoints * Math.Sqrt(meanSquaredError);
    }

    /// <summary>
    /// Equation 6.6.4: a new five-year CDS at the old spread, less the old one's risky value grown at the risk-free rate. Both
    /// adjustments are ours; they are added to the printed risk-free value, so that its small difference is not in every cell.
    /// </summary>
    private static IEnumerable<Entry> MarkToMarket(
        string printed, Firm investor, Firm reference, decimal printedRiskFree, string cause)
    {
        var spreadBp = reference.Spreads2006[Maturity - 1];
        static CopulaName In2006(Firm firm) => new(firm.Process, LossGivenDefault);
        var adjustIn2006 = Adjuster(In2006(investor), In2006(reference), In2006(Airways), spreadBp);

        // Only Lehman's volatility varies across the columns.
        static CopulaName In2008(Firm firm, int column)
        {
            var process = firm == Lehman ? WithVolatility(firm.Process, Volatilities[column]) : firm.Process;
            return new(process, LossGivenDefault, firm.Curve2008);
        }

        Func<TriggerCopula, TwoWayAdjustments> Column(int column) =>
            Adjuster(In2008(investor, column), In2008(reference, column), In2008(Airways, column), spreadBp);

        Entry Cell(PrintedRow row, int column, TwoWayAdjustments adjustments2008)
        {
            var grownFrom2006 = AdjustmentBp(row, adjustIn2006(row.Copula)) / Rates.DiscountFactor(YearsBetween);
            var change = AdjustmentBp(row, adjustments2008) - grownFrom2006;
            var (side, sign) = row.IsReversed ? ("pays", 1) : ("receives", -1);
            var label = Invariant($"British Airways {side}, Lehman's nu = {Volatilities[column]}");
            return row.Entry(column, label, change + sign * (double)printedRiskFree, cause);
        }

        var cds = CdsFlows.Quarterly(Maturity, spreadBp / BasisPoints);
        var riskFree = cds.Value(reference.Curve2008.Survival, LossGivenDefault, Rates);
        return Grid(printed, Volatilities.Count, Column, Cell).Prepend(new("without counterparty risk", BasisPoints * riskFree)
        {
            Published = printedRiskFree,
            Cause = "The thesis gives no discount curve or day count. The cells below start from its figure.",
        });
    }

    private static List<(double Maturity, double Spread)> Quotes(double[] spreadsBp) =>
        [.. spreadsBp.Select((spread, i) => (i + 1.0, spread / BasisPoints))];

    /// <summary>
    /// A firm's printed CIR parameters (y0, kappa, mu, nu), and its par spreads in bp at 1, 2, 3 and more years.
    /// </summary>
    private sealed record Firm(string Name, decimal[] Parameters, double[] Spreads2006, double[] Spreads2008)
    {
        public Cir Process =>
            new((double)Parameters[0], (double)Parameters[1], (double)Parameters[2], (double)Parameters[3]);

        public QuarterlyParCurve Curve2008 =>
            QuarterlyParCurve.Bootstrap(Quotes(Spreads2008), LossGivenDefault, Rates, HazardShape.Linear);
    }
}
