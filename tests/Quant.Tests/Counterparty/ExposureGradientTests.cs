using MathNet.Numerics.Statistics;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.Swaps;
using static RiskPipeline.Quant.Tests.Counterparty.Desk;

namespace RiskPipeline.Quant.Tests.Counterparty;

/// <summary>A set of two CDS and a swap, in two currencies, under each model of credit.</summary>
public class ExposureGradientTests
{
    private static readonly string[] Quotes = ["BANK", "US", "A", "B", "USD", "EUR", "spot", "rate volatility", "FX volatility"];
    private static readonly Adjustment[] Defaults = [Adjustment.Cva, Adjustment.Dva];

    public static MatrixTheoryData<string, bool> Cases => new(["independent", "intensity", "contagion", "copula"], [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_gradient_agrees_with_central_differences_on_the_same_paths(string credit, bool isCollateralised)
    {
        // The bump is so small that no path crosses a kink of the loss.
        const double Bump = 1e-8;
        var model = ExposureEngine.Tabulate(Case(credit, isCollateralised))!;
        var gradient = new ExposureGradient(model, ExposureEngine.Evaluate(model)[0], Defaults);

        var changes = Quotes.Select(quote =>
        {
            var up = new ExposureModel(Case(credit, isCollateralised, quote, Bump), model.Grid, model);
            var down = new ExposureModel(Case(credit, isCollateralised, quote, -Bump), model.Grid, model);
            Assert.True(gradient.AppliesTo(up) && gradient.AppliesTo(down));
            var rerun = ExposureEngine.Evaluate(up)[0].Less(ExposureEngine.Evaluate(down)[0]);
            return (Quote: quote, rerun.Cva, rerun.Dva, Adjoint: gradient.ChangeTo(up) - gradient.ChangeTo(down));
        }).ToList();

        var largestCva = changes.Max(change => Math.Abs(change.Cva));
        var largestDva = changes.Max(change => Math.Abs(change.Dva));
        Assert.All(changes, change =>
        {
            Assert.NotEqual(0, change.Cva);
            Assert.Equal(change.Cva / largestCva, change.Adjoint.Value(0) / largestCva, 1e-5);
            Assert.Equal(change.Dva / largestDva, change.Adjoint.Value(1) / largestDva, 1e-5);
        });
    }

    [Theory]
    [InlineData("intensity")]
    [InlineData("contagion")]
    public void So_does_that_of_the_running_costs_under_a_dynamic_margin(string credit)
    {
        const double Bump = 1e-8;
        Adjustment[] costs = [Adjustment.Cva, Adjustment.Fva, Adjustment.Colva, Adjustment.Mva];
        ExposureCase WithCosts(string quote = "", double bump = 0)
        {
            var @case = Case(credit, isCollateralised: true, quote, bump);
            var agreement = @case.Request.Agreements[0] with { InitialMarginPosted = 2e5, DynamicMargin = new(0.3, null) };
            var funding = new FundingSpreads(DiscountCurve.Flat(Today, 0.008), DiscountCurve.Flat(Today, 0.003));
            return @case with { Request = @case.Request with { Agreements = [agreement], Costs = new(funding, 0.001, null) } };
        }

        var model = ExposureEngine.Tabulate(WithCosts())!;
        var gradient = new ExposureGradient(model, ExposureEngine.Evaluate(model)[0], costs);

        var changes = Quotes.Select(quote =>
        {
            var up = new ExposureModel(WithCosts(quote, Bump), model.Grid, model);
            var down = new ExposureModel(WithCosts(quote, -Bump), model.Grid, model);
            var (above, below) = (ExposureEngine.Evaluate(up)[0], ExposureEngine.Evaluate(down)[0]);
            var rerun = Array.ConvertAll(costs, cost => above[cost].Value - below[cost].Value);
            return (Rerun: rerun, Adjoint: gradient.ChangeTo(up) - gradient.ChangeTo(down));
        }).ToList();

        for (var cost = 0; cost < costs.Length; cost++)
        {
            var largest = changes.Max(change => Math.Abs(change.Rerun[cost]));
            Assert.All(changes, change => Assert.Equal(change.Rerun[cost] / largest, change.Adjoint.Value(cost) / largest, 1e-5));
        }
    }

    [Theory]
    [InlineData("BANK")]
    [InlineData("US")]
    [InlineData("A")]
    [Trait("Category", "Slow")]
    public void A_sensitivitys_standard_error_is_its_spread_over_seeds(string quote)
    {
        var changes = Enumerable.Range(1, 30).Select(seed =>
        {
            ExposureCase Seeded(ExposureCase @case) =>
                @case with { Request = @case.Request with { Simulation = new() { Paths = 512, MinBatches = 8, Seed = seed } } };
            var model = ExposureEngine.Tabulate(Seeded(Case("contagion", isCollateralised: false)))!;
            var bumped = new ExposureModel(Seeded(Case("contagion", isCollateralised: false, quote, 0.01)), model.Grid, model);
            return new ExposureGradient(model, ExposureEngine.Evaluate(model)[0], [Adjustment.Cva]).ChangeTo(bumped);
        }).ToList();

        var spread = changes.Select(change => change.Value(0)).StandardDeviation();

        Assert.InRange(spread / changes.Select(change => change.StandardError(0)).RootMeanSquare(), 0.6, 1.5);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_number_of_threads_changes_no_figure(string credit, bool isCollateralised)
    {
        (Adjustments, double, double) Figures(int threads)
        {
            var model = ExposureEngine.Tabulate(Case(credit, isCollateralised, threads: threads))!;
            var risk = ExposureEngine.Evaluate(model)[0];
            var bumped = new ExposureModel(Case(credit, isCollateralised, "A", 0.01), model.Grid, model);
            var change = new ExposureGradient(model, risk, Defaults).ChangeTo(bumped);
            return (risk.Adjustments, change.Value(0), change.Value(1));
        }

        Assert.Equal(Figures(threads: 1), Figures(threads: 3));
    }

    private static ExposureCase Case(string credit, bool isCollateralised, string bumped = "", double bump = 0, int threads = 1)
    {
        double Quote(string quote, double value) => quote == bumped ? value * (1 + bump) : value;
        MovingRates Currency(string code, double rate) =>
            new(code, DiscountCurve.Flat(Today, Quote(code, rate)), new(0.05, Quote("rate volatility", 0.01)));

        var usd = Currency("USD", 0.03);
        var eur = Currency("EUR", 0.02);
        var pair = new FxProcess("EUR", "USD", PiecewiseVolatility.Constant(Quote("FX volatility", 0.12)));
        var maturity = new DateOnly(2009, 9, 20);
        FixedFlow[] fixedFlows = [new(0.6, 1.01e7), new(1.2, 1.01e7)];
        FloatingFlow[] floatingFlows = [new(null, 0, 0.6, -1e7), new(0.6, 0.6, 1.2, -1e7)];
        PortfolioTrade[] trades =
        [
            new PortfolioTrade(null, usd.Curve).WithSwaps([("A", Trade(maturity, 1e7, 0.02))]),
            new PortfolioTrade("EUR", eur.Curve).WithSwaps([("B", Trade(maturity, Quote("spot", -8e6), 0.015))]),
            new(null, usd.Curve) { Legs = [new SwapTrade(eur, new(fixedFlows, floatingFlows)) { Scale = Quote("spot", 1.1) }] },
        ];
        var curves = new Dictionary<string, double> { ["BANK"] = 0.04, ["US"] = 0.02, ["A"] = 0.035, ["B"] = 0.025 }
            .ToDictionary(name => name.Key, name => CreditCurve.Flat(Today, Quote(name.Key, name.Value), 0.4));
        MarketFactor[] factors = [usd.Factor, eur.Factor, pair.Factor];
        var market = new CrossAssetModel("USD", usd.Curve)
        {
            Pairs = [pair],
            ShortRates = [eur.Factor, usd.Factor],
            Correlations = new(credit == "independent" ? factors : [MarketFactor.OfCredit("BANK"), .. factors], (_, _) => 0.3),
        };
        var request = new ExposureRequest([isCollateralised ? CollateralAgreement.Threshold(2e4, 1e4) : CollateralAgreement.None])
        {
            Simulation = new() { Paths = 256, Threads = threads },
        };
        return new(new("BANK", "US", trades), CreditModels.Of(credit, curves), market, request);
    }
}
