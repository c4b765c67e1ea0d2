using BenchmarkDotNet.Attributes;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Quant.Tranches;

namespace RiskPipeline.Benchmarks;

/// <summary>The four kernels that a close spends its time in, on inputs of a desk's size.</summary>
public class CoreKernels
{
    private static readonly DateOnly Today = new(2025, 2, 10);
    private static readonly DiscountCurve Rates = DiscountCurve.Flat(Today, 0.03);
    private static readonly CreditDefaultSwap FiveYears = new(new(Today, Maturity(60)), Coupon: 0.01, Notional: 10e6);

    private readonly CdsQuote[] _quotes = Array.ConvertAll<int, CdsQuote>(
        [6, 12, 24, 36, 48, 60, 84, 120], months => new ParSpreadQuote(Maturity(months), 0.004 + months * 1e-4));

    private readonly CreditCurve _curve;
    private readonly CreditPool _pool =
        new(Enumerable.Range(0, 125).Select(name => new PoolMember($"{name}", 0.008, Flat(name))));
    private readonly BaseCorrelations _correlations = new([new(Maturity(60), 0.03, 0.3), new(Maturity(60), 0.07, 0.4)], []);
    private readonly ContagionNettingSet _nettingSet =
        new(Name(20), Name(10), [.. Enumerable.Range(0, 10).Select(name => new CdsPosition(Name(12 * name), [FiveYears]))]);

    private readonly CoCo _coco = new(new(Today, Today.AddYears(7), 0.06, 1), new AccountingTrigger(0.05125), new WriteDown(0));
    private readonly CoCoMarket _bank;

    public CoreKernels()
    {
        _curve = CreditCurve.Bootstrap(_quotes, 0.4, Rates);
        var book = new BalanceSheet(1.709e12, 1.6426e12);
        var belief = new BankFilter(new(), ratioModel: null).Start(book, new(Today, Spread: 0.0073, SharePrice: null));
        var firm = CurveFit.Calibrate(belief.Distribution, [new(Years: 5, Rate: 0.012)], marketCap: 35e9, payout: 0.00065);
        _bank = new(firm.Model(), Rates) { Reporting = new(new(2.242, 1.3563, 0.01), Today, LastRatio: 0.115) };
    }

    [Benchmark(Description = "CDS price on a built curve")]
    public double CdsPrice() => IsdaCdsPricer.Value(FiveYears, _curve, Rates).Pv;

    [Benchmark(Description = "ISDA curve of 8 tenors, plus a price")]
    public double CurveAndPrice() => IsdaCdsPricer.Value(FiveYears, CreditCurve.Bootstrap(_quotes, 0.4, Rates), Rates).Pv;

    [Benchmark(Description = "3-7% tranche of 125 mixed names")]
    public double Tranche() =>
        new TranchePricer(_pool, _correlations, Rates).Value(new(0.03, 0.07), FiveYears.Schedule).ExpectedLoss;

    [Benchmark(Description = "Contagion CVA of 10 names with a CSA")]
    public double NettingSet() => new ContagionModel(Rates).Adjust(_nettingSet, CollateralAgreement.Threshold(1e6, 1e6)).Cva;

    [Benchmark(Description = "7-year CoCo with an accounting trigger")]
    public double CoCo() => _coco.Value(_bank).DirtyPrice;

    private static DateOnly Maturity(int months) => CdsDates.Maturity(Today, Tenor.OfMonths(months));

    private static CreditCurve Flat(int name) => CreditCurve.Flat(Today, hazardRate: 0.004 + name * 2e-4, recovery: 0.4);

    private static ContagionName Name(int name) => ContagionName.Fit(Flat(name), steepness: 0.7);
}
