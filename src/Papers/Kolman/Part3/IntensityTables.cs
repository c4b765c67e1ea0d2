using RiskPipeline.Papers.Kolman.Models;
using RiskPipeline.Quant.ReducedForm;
using static System.FormattableString;
using static RiskPipeline.Papers.Entry;

namespace RiskPipeline.Papers.Kolman.Part3;

/// <summary>Tables 2 to 7: bonds, CDS curves and CVA under stochastic default intensities.</summary>
internal static class IntensityTables
{
    private const double BasisPoints = 1e4;

    private const string Unprinted = "The rate and the recovery are not printed; ours are 2% and 40%.";
    private const string Refitted =
        $"{Unprinted} We fit spreads, not values, at the printed volatility, which a curve cannot fix.";

    public static IEnumerable<Entry> Table2()
    {
        const string Rounded = "The thesis took the difference of rounded prices.";
        var rates = GaussianFactor.Vasicek(0.05, 0.3, 0.06, 0.015);
        var issuer = new CirIntensity(0.2, 0.4, 0.25, 0.03);
        var bond = new ContinuousBond(Maturity: 5, Coupon: 0.04, Recovery: 0.4) { Puts = [(2.5, 1)] };
        var riskless = bond.Straight.Price(rates, issuer: null);
        var risklessPuttable = bond.Price(rates, issuer: null);
        var defaultable = bond.Straight.Price(rates, issuer);
        var defaultablePuttable = bond.Price(rates, issuer);
        return
        [
            new("A, riskless", riskless) { Published = 0.9372m },
            new("B, riskless and puttable", risklessPuttable) { Published = 0.9711m },
            new("C, defaultable", defaultable) { Published = 0.5966m },
            new("D, defaultable and puttable", defaultablePuttable) { Published = 0.7394m },
            Cell("B - A", risklessPuttable - riskless, 0.0339m, Rounded),
            Cell("C - A", defaultable - riskless, -0.3406m, Rounded),
            Cell("D - B", defaultablePuttable - risklessPuttable, -0.2317m, Rounded),
            Cell("D - C", defaultablePuttable - defaultable, 0.1428m, Rounded),
        ];
    }

    public static IEnumerable<Entry> Table3() =>
        from bank in Bank.All
        from tenor in Legs(bank.Lognormal).Index()
        select Cell(
            Invariant($"{bank.Name} {Bank.Tenors[tenor.Index]}Y"),
            BasisPoints * tenor.Item.ParSpread,
            bank.QuotesBp[tenor.Index],
            $"Four parameters cannot reprice ten quotes. {Unprinted}");

    public static IEnumerable<Entry> Table4() => Bank.All.SelectMany(bank =>
    {
        CirIntensity Bound(double start, double speed, double level) => new(start, speed, level, bank.Cir.Process.Volatility);
        var lowest = Bound(start: 1e-6, speed: 0.01, level: 1e-4);
        var highest = Bound(start: 1, speed: 5, level: 1);
        var fit = ((CirIntensity)Fit(bank, bank.Cir, (lowest, highest))).Process;
        return Column(bank, bank.Cir, bank.PrintedCir, fit.Start, fit.Speed, fit.Level);
    });

    public static IEnumerable<Entry> Table5() => Bank.All.SelectMany(bank =>
    {
        BlackKarasinski Bound(double start, double speed, double level) => new(start, speed, level, bank.Lognormal.Volatility);
        var lowest = Bound(start: 1e-6, speed: 0.01, level: -10);
        var highest = Bound(start: 1, speed: 5, level: 0);
        var fit = (BlackKarasinski)Fit(bank, bank.Lognormal, (lowest, highest));
        return Column(bank, bank.Lognormal, bank.PrintedLognormal, fit.Start, fit.Speed, fit.LogLevel);
    });

    public static IEnumerable<Entry> Table6()
    {
        Entry Effect(string side, double premium, double notional, double correlation, decimal published)
        {
            var trade = new CdsCva(new(Rate: 0.015, Recovery: 0.4), Bank.Named("BoA").Cir, Maturity: 6, premium, notional);
            double Cva(double rho) => trade.Cva(trade.Weights(Bank.Named("CS").Cir, rho), recovery: 0.4);
            var effect = Math.Sign(Cva(correlation) - Cva(0));
            return new(Invariant($"{side}, correlation {correlation}"), effect) { Published = published };
        }

        return
        [
            Effect("seller", premium: 0.04, notional: -1, correlation: 0.8, published: -1),
            Effect("seller", premium: 0.04, notional: -1, correlation: -0.8, published: 1),
            Effect("buyer", premium: 0.005, notional: 1, correlation: 0.8, published: 1),
            Effect("buyer", premium: 0.005, notional: 1, correlation: -0.8, published: -1),
        ];
    }

    public static IEnumerable<Entry> Table7()
    {
        static IEnumerable<Entry> Row(string name, params decimal[] printed) => printed.Zip(
            ["speed", "level", "volatility", "jumps a year"],
            (published, parameter) => new Entry($"{name}: {parameter}", null)
            {
                Published = published,
                Cause = "Neither the series nor the largest jump is printed.",
            });
        return
        [
            .. Row("iTraxx", 1.9586m, -3.9981m, 0.7818m, 0.3964m),
            .. Row("GS", 2.0555m, -3.8863m, 0.7009m, 0.4961m),
            .. Row("VW", 1.9127m, -4.0121m, 0.6730m, 0.4624m),
            .. Row("DB", 1.3084m, -4.2503m, 0.5409m, 0.5329m),
        ];
    }

    private static ContinuousLegs[] Legs(DefaultIntensity intensity) =>
        Bank.Cds.Legs(intensity.Curve(Bank.Tenors[^1]), Bank.Tenors);

    private static DefaultIntensity Fit(Bank bank, DefaultIntensity start, (DefaultIntensity, DefaultIntensity) bounds)
    {
        var quotes = Bank.Tenors.Zip(bank.QuotesBp.Select(quote => (double)quote / BasisPoints));
        return IntensityFit.ToCurve(Bank.Cds, [.. quotes], start, bounds).Intensity;
    }

    /// <summary>A bank's column of Table 4 or 5: our fitted parameters, and then the mean error of the printed ones.</summary>
    private static IEnumerable<Entry> Column(Bank bank, DefaultIntensity asPrinted, decimal[] printed, params double[] fitted)
    {
        foreach (var (value, parameter, published) in fitted.Zip(["intensity", "speed", "level"], printed))
        {
            yield return Cell($"{bank.Name}: {parameter}", value, published, Refitted);
        }

        var errorsBp = Legs(asPrinted).Zip(
            bank.QuotesBp, (legs, quote) => BasisPoints * Math.Abs(legs.SellerValue((double)quote / BasisPoints)));
        yield return Cell($"{bank.Name}: mean error of the printed parameters", errorsBp.Average(), printed[^1], Unprinted);
    }
}
