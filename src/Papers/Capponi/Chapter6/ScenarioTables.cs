using System.Collections.Concurrent;
using RiskPipeline.Papers.Capponi.Models;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Processes;
using static System.FormattableString;

namespace RiskPipeline.Papers.Capponi.Chapter6;

/// <summary>Section 6.5: names of low, middle and high risk, under grids of correlations and volatilities.</summary>
internal static class ScenarioTables
{
    public const double BasisPoints = 1e4;

    /// <summary>The maturity of the chapter's CDS, in years.</summary>
    public const int Maturity = 5;

    private const double Percent = 100;

    // These are the CIR volatilities of the investor in Tables 6.3 and 6.4, and of all three names in Tables 6.5 to 6.7.
    private const double InvestorVolatility = 0.01;
    private const double ScenarioVolatility = 0.1;

    private const string GridError = "Not known for certain: probably the thesis's grids and Fourier inversion.";

    // These come from Table 6.1, except that the low name's start and level are divided by 10: only that gives Table 6.2.
    private static readonly RiskLevel Low = new("low", new(0.00001, 0.9, 0.0001, 0.01), 0.6, SpreadBp: 0.56);
    private static readonly RiskLevel Middle = new("middle", new(0.01, 0.8, 0.02, 0.2), 0.65, SpreadBp: 120);
    private static readonly RiskLevel High = new("high", new(0.03, 0.5, 0.05, 0.5), 0.7, SpreadBp: 251);

    // The thesis heads its last two columns the other way round.
    private static readonly (string Name, RiskLevel Investor, RiskLevel Reference, RiskLevel Counterparty)[] Scenarios =
    [
        ("base", Low, High, Middle),
        ("risky counterparty", Low, Middle, High),
        ("risky investor", High, Middle, Low),
        ("safe reference (headed Risky Ref)", High, Low, High),
        ("risky reference (headed Safe Ref)", Middle, High, Middle),
    ];

    /// <summary>The thesis gives no interest rate. A flat 3% fits Table 6.2.</summary>
    public static DiscountCurve Rates { get; } = DiscountCurve.Flat(default, 0.03);

    /// <summary>
    /// The close-out rules that the tables imply: the other party's survival is ignored, and so is accrued premium.
    /// </summary>
    public static CloseOutRules Rules { get; } = new() { Conditioning = Conditioning.Thesis, Accrued = false };

    /// <summary>The CIR volatilities that head the columns of Tables 6.3, 6.4, 6.11 and 6.12.</summary>
    public static IReadOnlyList<double> Volatilities { get; } = [0.01, 0.1, 0.2, 0.3, 0.4, 0.5];

    public static Cir WithVolatility(Cir process, double volatility) =>
        new(process.Start, process.Speed, process.Level, volatility);

    /// <summary>Table 6.2, in which all three names have the high-risk name's loss given default.</summary>
    public static IEnumerable<Entry> ParSpreads()
    {
        (RiskLevel Level, int[] Printed)[] columns =
        [
            (Low, [0, 0, 0, 1, 1, 1, 1, 1, 1, 1]),
            (Middle, [92, 104, 112, 117, 120, 122, 124, 125, 126, 127]),
            (High, [234, 244, 248, 250, 251, 252, 253, 253, 254, 254]),
        ];
        return
            from column in columns
            from years in Enumerable.Range(1, column.Printed.Length)
            let spread = BasisPoints * CdsFlows.ParSpread(years, column.Level.Process.Bond, High.LossGivenDefault, Rates)
            select new Entry($"{column.Level.Name} risk, {years}y", spread) { Published = column.Printed[years - 1] };
    }

    public static IEnumerable<Entry> ImpliedVolatilities() => Volatilities.Select((volatility, column) =>
    {
        decimal[] printed = [1.5m, 15, 28, 37, 42, 42];
        var ours = Percent * CirSpreadOption.ImpliedVolatility(High.ToName(volatility), expiry: 1, tenor: 4, Rates);
        var entry = new Entry(Invariant($"nu1 = {volatility}"), ours) { Published = printed[column] };
        return entry.WithCauseIfDifferent("The thesis gives no strike. Ours is the forward spread.");
    });

    /// <summary>Tables 6.3 and 6.4. They behave as if the shift were zero, whatever the text says.</summary>
    public static IEnumerable<Entry> ByVolatility(string printed, double counterpartyVolatility)
    {
        Func<TriggerCopula, TwoWayAdjustments> Column(int column) => Adjuster(
            investor: Low.ToName(InvestorVolatility),
            reference: High.ToName(Volatilities[column]),
            counterparty: Middle.ToName(counterpartyVolatility),
            High.SpreadBp);

        static Entry Cell(PrintedRow row, int column, TwoWayAdjustments adjustments)
        {
            var side = row.IsReversed ? "receiver" : "payer";
            var label = Invariant($"{side}, nu1 = {Volatilities[column]}");
            return row.Entry(column, label, AdjustmentBp(row, adjustments), GridError);
        }

        return Grid(printed, Volatilities.Count, Column, Cell);
    }

    /// <summary>Tables 6.5 to 6.7: the payer's adjustment in each scenario.</summary>
    public static IEnumerable<Entry> ByRiskiness(string printed)
    {
        const string OffPar = "The stated 120 bp is not par at a loss of 0.65; about 111 bp explains a part of the difference.";

        static Func<TriggerCopula, TwoWayAdjustments> Column(int column)
        {
            var (_, investor, reference, counterparty) = Scenarios[column];
            return Adjuster(
                investor.ToName(ScenarioVolatility),
                reference.ToName(ScenarioVolatility),
                counterparty.ToName(ScenarioVolatility),
                reference.SpreadBp);
        }

        static Entry Cell(PrintedRow row, int column, TwoWayAdjustments adjustments)
        {
            var scenario = Scenarios[column];
            var cause = scenario.Reference == Middle ? OffPar : GridError;
            return row.Entry(column, scenario.Name, BasisPoints * adjustments.AsTraded.Bccva, cause);
        }

        return Grid(printed, Scenarios.Length, Column, Cell);
    }

    /// <summary>The bilateral adjustment in basis points, for the side of the trade that a row shows.</summary>
    public static double AdjustmentBp(PrintedRow row, TwoWayAdjustments adjustments) =>
        BasisPoints * (row.IsReversed ? adjustments.Reversed : adjustments.AsTraded).Bccva;

    /// <summary>Returns a cached function from the copula to the adjustments of a five-year CDS that the investor buys.</summary>
    public static Func<TriggerCopula, TwoWayAdjustments> Adjuster(
        CopulaName investor, CopulaName reference, CopulaName counterparty, double spreadBp)
    {
        var engine = new OneNameEngine(reference, [CdsFlows.Quarterly(Maturity, spreadBp / BasisPoints)], Rates);
        var cache = new ConcurrentDictionary<TriggerCopula, TwoWayAdjustments>();
        return copula => cache.GetOrAdd(copula, _ => engine.Adjust(investor, counterparty, copula, Rules));
    }

    /// <summary>Lists a table's entries row by row. They are computed by column, since a column shares one engine.</summary>
    public static IEnumerable<Entry> Grid(
        string printed,
        int columns,
        Func<int, Func<TriggerCopula, TwoWayAdjustments>> adjuster,
        Func<PrintedRow, int, TwoWayAdjustments, Entry> entry)
    {
        var rows = PrintedRow.Parse(printed);

        Entry[] ComputeColumn(int column)
        {
            var adjust = adjuster(column);
            return Array.ConvertAll(rows, row => entry(row, column, adjust(row.Copula)));
        }

        var byColumn = ParallelEnumerable.Range(0, columns).AsOrdered().Select(ComputeColumn).ToList();
        return Enumerable.Range(0, rows.Length).SelectMany(row => byColumn.Select(column => column[row]));
    }

    /// <summary>One of the three names of Table 6.1, with the spread of a five-year CDS on it.</summary>
    private sealed record RiskLevel(string Name, Cir Process, double LossGivenDefault, double SpreadBp)
    {
        public CopulaName ToName(double volatility) => new(WithVolatility(Process, volatility), LossGivenDefault);
    }
}
