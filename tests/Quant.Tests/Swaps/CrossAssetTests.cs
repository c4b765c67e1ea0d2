using RiskPipeline.Quant.Counterparty.CirIntensities;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Options;
using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Quant.Tests.Counterparty;
using static RiskPipeline.Quant.Tests.Swaps.RateDesk;

namespace RiskPipeline.Quant.Tests.Swaps;

/// <summary>The cross-asset model, with a spot rate of 1, and with rates and correlations that make its drifts large.</summary>
public class CrossAssetTests
{
    private static readonly FactorName Bank = new("BANK", new(new(0.03, 0.3, 0.04, 0.1), 0.6), AssetCorrelation: 0);
    private static readonly MovingRates Usd = new("USD", Ois, Piecewise(0.05, (1, 0.006), (3, 0.016), (7, 0.01)));
    private static readonly MovingRates Eur = new("EUR", Curve(0.01, 0.015, 0.02), Piecewise(0.01, (2, 0.025), (5, 0.015)));
    private static readonly MarketFactor Share = new(FactorKind.Share, "ACME");
    private static readonly (double Expiry, double Volatility)[] FxQuotes = [(1, 0.2), (4, 0.22), (10, 0.25)];

    private static readonly CorrelationMatrix Correlations = new(
        [FxProcess.FactorOf("EUR", "USD"), Eur.Factor, Usd.Factor, Share],
        (first, second) => (first.Name, second.Name) switch
        {
            ("EURUSD", "EUR") => 0.6,
            ("EURUSD", "USD") => -0.2,
            ("EURUSD", "ACME") => 0.7,
            _ => 0.3,
        });

    public static TheoryData<string> Numeraires => ["USD", "EUR"];

    [Theory]
    [MemberData(nameof(Numeraires))]
    public void Deflated_bonds_floaters_and_share_options_of_either_currency_are_martingales(string numeraire)
    {
        var put = new BlackTrade(Share, Eur.Curve, IsCall: false, 100, 100, 0.3, Expiry: 3) { Currency = "EUR" };
        (MarketTrade Trade, double Value)[] assets =
        [
            (Payment(Eur, 1, 10), Eur.Curve.DiscountFactor(10)),
            (Payment(Usd, 1, 10), Ois.DiscountFactor(10)),
            (new SwapTrade(Eur, new([], [new(Fixing: 3, Start: 3, End: 10, Amount: 1)])), Eur.Curve.DiscountFactor(3)),
            (put, put.Value),
        ];

        Assert.All(assets, asset => Assert.All(
            Risk(numeraire, asset.Trade).Profile, point => Assert.Equal(1, Discounted(numeraire, point) / asset.Value, 0.012)));
    }

    // The last time of the grid is half a step before the delivery, which leaves out up to 1.6% of the standard deviation.
    [Theory]
    [InlineData("USD", 0)]
    [InlineData("USD", 1)]
    [InlineData("USD", 2)]
    [InlineData("EUR", 2)]
    public void A_forwards_last_exposure_reprices_the_quoted_option(string numeraire, int quote)
    {
        var (expiry, volatility) = FxQuotes[quote];
        var forward = Eur.Curve.DiscountFactor(expiry) / Ois.DiscountFactor(expiry);

        var last = Risk(numeraire, Payment(Eur, 1, expiry), Payment(Usd, -forward, expiry)).Profile[^1];

        var option = Ois.DiscountFactor(expiry) * Black.Call(forward, forward, volatility, last.Time);
        Assert.Equal(1, Discounted(numeraire, last) / option, 0.02);
    }

    [Theory]
    [MemberData(nameof(Numeraires))]
    public void An_option_keeps_its_price_and_a_call_less_a_put_is_the_forward(string numeraire)
    {
        var euros = new FxPayment(Eur, Eur.Curve.DiscountFactor(4));
        var dollars = new FxPayment(Usd, 1.2 * Ois.DiscountFactor(4));
        var call = new FxOptionTrade(euros, dollars, ImpliedVariance: 4 * 0.24 * 0.24, Expiry: 4, Delivery: 4);
        var put = new FxOptionTrade(dollars, euros, call.ImpliedVariance, Expiry: 4, Delivery: 4);
        var price = Black.Call(euros.Value, dollars.Value, 0.24, 4);

        var hedged = Risk(numeraire, call, put.Scaled(-1), Payment(Eur, -1, 4), Payment(Usd, 1.2, 4));

        Assert.All(Risk(numeraire, call).Profile, point => Assert.Equal(1, Discounted(numeraire, point) / price, 0.015));
        Assert.All(hedged.Profile, point => Assert.Equal(0, point.Plain!.Positive + point.Plain.Negative, 1e-6));
    }

    [Fact]
    public void After_a_reset_only_the_move_since_that_fixing_is_exposure()
    {
        var still = new CrossAssetModel("USD", Ois)
        {
            Pairs = [new("EUR", "USD", PiecewiseVolatility.Constant(0.2))],
            ShortRates = [Still("EUR"), Still("USD")],
        };
        CashTrade Worth(double value, DiscountCurve curve) => new(curve, [new(3, value / curve.DiscountFactor(3))]);
        var euros = Worth(1, Eur.Curve) with { Currency = "EUR" };
        var dollars = Worth(-1, Ois) with { Currency = "USD", Resets = [new("EUR", "USD", 1.04), new("EUR", "USD", 2.04)] };

        var profile = Risk(still, [euros, dollars]).Profile;

        Assert.All(profile.Where(point => point.Time > 0.1), point =>
        {
            var sinceReset = point.Time - (dollars.Resets.LastOrDefault(reset => reset.Time <= point.Time)?.Time ?? 0);
            Assert.Equal(1, Discounted("USD", point) / Black.Call(1, 1, 0.2, sinceReset), 0.04);
        });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_Bermudan_with_one_date_has_the_exposure_of_the_European_in_another_currency_too(bool isPayer)
    {
        var option = Option(isPayer, 0.04, OneCurve);

        var european = Risk("EUR", new SwaptionTrade(Usd, option, IsCashSettled: false)).Adjustments.Cva;
        var bermudan = Risk("EUR", new BermudanTrade(Usd, [option], isCashSettled: false)).Adjustments.Cva;

        Assert.Equal(1, bermudan / european, 0.005);
        Assert.Equal(1, Risk("USD", new SwaptionTrade(Usd, option, IsCashSettled: false)).Adjustments.Cva / european, 0.015);
    }

    [Fact]
    public void A_Bermudan_on_the_paths_has_its_price_and_keeps_it_until_its_swap_first_pays()
    {
        Swaption[] europeans =
        [
            .. from year in Enumerable.Range(0, 4)
               select Swap(Start.AddYears(year), Far, 0.04).Option(isPayer: true, Expiry.AddYears(year), OneCurve),
        ];
        var pricer = new BermudanSwaption(europeans, Usd.Model.MeanReversion);
        var bermudan = new BermudanTrade(Usd, europeans, isCashSettled: false);
        double[] variances =
            [.. europeans.Select((option, date) => pricer.Variances(Usd.Model.Until(option.Expiry).Volatility)[date])];

        var profile = Risk("USD", bermudan).Profile.Where(point => point.Time < Today.YearsUntil(Start.AddMonths(3)));

        Assert.Equal(1, bermudan.Value / pricer.Value(Ois, variances), 0.003);
        Assert.All(profile, point => Assert.Equal(1, Discounted("USD", point) / bermudan.Value, 0.01));
    }

    [Fact]
    public void Collateral_in_another_currency_leaves_the_move_of_that_currency_over_the_margin_period()
    {
        var agreement = new CollateralAgreement(CollateralRule.MarketValue);
        var owed = new CashTrade(Ois, [new(1, 1)]);

        var point = Risk(Market("USD") with { CollateralCurrency = "EUR" }, [owed], agreement).Profile[10];

        var stdDev = Math.Sqrt(Market("USD").Pairs[0].Volatility.Variance(0, agreement.MarginPeriod));
        Assert.Equal(1, Discounted("USD", point) / (Ois.DiscountFactor(1) * stdDev * Gaussian.Density(0)), 0.01);
        Assert.Equal(0, Risk(Market("USD"), [owed], agreement).Adjustments.Cva, 1e-12);
    }

    [Fact]
    public void The_swaptions_of_a_strip_reprice_on_the_paths()
    {
        (int Years, double Volatility)[] quotes = [(0, 0.006), (1, 0.011), (3, 0.009)];
        var strip = quotes.Select(quote =>
        {
            var option = Swap(Start.AddYears(quote.Years), Far, 0.04).Option(true, Expiry.AddYears(quote.Years), OneCurve);
            return (Option: option, Price: option.Value(Ois, new RateVolatility(quote.Volatility, IsNormal: true)));
        }).ToList();

        var fit = ShortRateFit.ToStrip(strip, Ois, meanReversion: 0.03);

        Assert.Equal(0, fit.WorstError);
        Assert.All(strip, quote =>
        {
            // A swap that is settled at the expiry has the swaption as its last exposure, half a day before.
            var swap = new SwapTrade(new("USD", Ois, fit.Model), quote.Option.Swap) { Break = quote.Option.Expiry };
            var marker = new CashTrade(Ois, [new(quote.Option.Expiry - 1 / 365.0, 0)]);
            var last = Risk(new CrossAssetModel("USD", Ois), [swap, marker]).Profile[^1];
            Assert.Equal(1, quote.Option.Value(Ois, fit.Model.Until(quote.Option.Expiry)) / quote.Price, 1e-9);
            Assert.Equal(1, Discounted("USD", last) / quote.Price, 0.004);
        });
    }

    [Fact]
    public void A_quote_below_what_the_earlier_ones_give_leaves_an_error()
    {
        var (process, error) = FxProcess.Calibrate(Still("EUR"), Still("USD"), [(1, 0.2), (4, 0.05)], Correlations);

        Assert.Equal(0.04, process.Volatility.Variance(0, 4), 1e-15);
        Assert.Equal(0.1 - 0.05, error, 1e-15);
    }

    // The matrix and its answer are the first example of Higham (2002).
    [Fact]
    public void An_impossible_matrix_moves_to_the_nearest_and_a_possible_one_stays()
    {
        MarketFactor[] factors = [Eur.Factor, Share, Usd.Factor];

        var nearest = new CorrelationMatrix(factors, (first, second) => first == Share || second == Share ? 1 : 0).Nearest();

        Assert.Equal(0.7607, nearest[0, 1], 1e-4);
        Assert.Equal(0.1573, nearest[0, 2], 1e-4);
        Assert.Equal(1, nearest.Cholesky()[2].Sum(weight => weight * weight), 1e-9);
        Assert.Same(Correlations, Correlations.Nearest());
    }

    private static PiecewiseHullWhite Piecewise(double meanReversion, params (double, double)[] pieces) =>
        new(meanReversion, new PiecewiseVolatility([.. pieces]));

    private static MarketFactor Still(string currency) => MarketFactor.OfRates(currency, new(meanReversion: 0, volatility: 0));

    private static SwapTrade Payment(MovingRates rates, double amount, double time) => new(rates, new([new(time, amount)], []));

    private static DiscountCurve CurveOf(string currency) => currency == "USD" ? Usd.Curve : Eur.Curve;

    private static double Discounted(string numeraire, ProfilePoint point) =>
        point.Plain!.Positive * CurveOf(numeraire).DiscountFactor(point.Time);

    private static CrossAssetModel Market(string numeraire) => new(numeraire, CurveOf(numeraire))
    {
        Pairs = [FxProcess.Calibrate(Eur.Factor, Usd.Factor, FxQuotes, Correlations).Process],
        ShortRates = [Eur.Factor, Usd.Factor],
        Correlations = Correlations,
    };

    private static CounterpartyRisk Risk(string numeraire, params MarketTrade[] trades) => Risk(Market(numeraire), trades);

    private static CounterpartyRisk Risk(CrossAssetModel market, MarketTrade[] trades, CollateralAgreement? agreement = null)
    {
        var request = new ExposureRequest([agreement ?? CollateralAgreement.None], ExposureDetail.Profiles)
        {
            Simulation = new() { Paths = 32768 },
        };
        return new CirNettingSet(Bank, null, []) { MarketTrades = trades }.Evaluate(market, request);
    }
}
