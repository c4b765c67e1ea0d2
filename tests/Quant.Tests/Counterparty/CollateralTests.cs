using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Tests.Counterparty.Desk;

namespace RiskPipeline.Quant.Tests.Counterparty;

public class CollateralTests
{
    private const double Never = double.PositiveInfinity;

    private static readonly CollateralAgreement Instant = new(CollateralRule.MarketValue) { MarginPeriodDays = 0 };
    private static readonly CollateralAgreement Daily = new(CollateralRule.MarketValue);
    private static readonly CollateralAgreement Segregated = Daily with { Rehypothecation = false };
    private static readonly ContagionNettingSet Set = RandomSet(3);

    [Theory]
    [InlineData(100, 30, 0, false, 42)]
    [InlineData(100, 30, 50, false, 12)]
    [InlineData(100, 130, 0, true, 0)]
    [InlineData(-20, -100, 0, true, 48)]
    [InlineData(-20, -100, 50, true, 18)]
    [InlineData(-20, -100, 0, false, 0)]
    [InlineData(50, -100, 0, true, 90)]
    [InlineData(50, -100, 0, false, 30)]
    public void A_default_loses_what_is_unsecured_and_what_was_posted_in_excess(
        double value, double balance, double initialMargin, bool reused, double loss)
    {
        var agreement = Daily with { Balance = balance, InitialMarginHeld = initialMargin, Rehypothecation = reused };

        Assert.Equal(loss, agreement.LossOnDefault(value, 0.4), 1e-12);
    }

    [Theory]
    [InlineData(0, 0.6 * 50 + 0.25 * 100)]
    [InlineData(70, 0.25 * 80)]
    public void A_stated_loss_on_collateral_applies_to_the_excess_that_initial_margin_leaves(double initialMargin, double loss)
    {
        var agreement = Daily with { Balance = -100, InitialMarginHeld = initialMargin, CollateralLoss = 0.25 };

        Assert.Equal(loss, agreement.LossOnDefault(50, 0.4), 1e-12);
    }

    [Theory]
    [InlineData(50, 40, 0)]
    [InlineData(70, 40, 10)]
    [InlineData(-130, 40, 0)]
    [InlineData(-150, 40, -10)]
    [InlineData(-70, -40, -10)]
    [InlineData(130, -40, 0)]
    public void The_independent_amount_is_added_before_the_thresholds(double value, double independentAmount, double balance) =>
        Assert.Equal(
            balance, (CollateralAgreement.Threshold(100, 100) with { IndependentAmount = independentAmount }).BalanceAt(value));

    [Fact]
    public void Without_a_stated_balance_a_default_finds_what_the_rule_asks_for()
    {
        Assert.Equal(60, CollateralAgreement.None.LossOnDefault(100, 0.4), 1e-12);
        Assert.Equal(12, (CollateralAgreement.Threshold(30, 0) with { IndependentAmount = 10 }).LossOnDefault(100, 0.4), 1e-12);
        Assert.All(Enum.GetValues<CollateralRule>()[1..],
            rule => Assert.Equal(0, new CollateralAgreement(rule).LossOnDefault(100, 0.4)));
    }

    [Theory]
    [MemberData(nameof(Seeded.Seeds), MemberType = typeof(Seeded))]
    public void The_optimal_balance_has_the_least_expected_loss_but_for_the_smoothing_of_its_choice(int seed)
    {
        var random = new Random(seed);
        var grid = new TimeGrid([1]);
        var agreement = new CollateralAgreement(CollateralRule.Optimal) { Rehypothecation = true };
        var account = new CollateralAccount(agreement, grid, firstCall: 0, new("BANK", "US", []));
        using var batch = new PathBatch(grid, paths: 16, seed);
        var tape = batch.Tape;
        double[] lossesGivenDefault = [random.NextDouble(), random.NextDouble()];
        for (var trial = 0; trial < 50; trial++)
        {
            batch.Start(0, ParameterRoles.None);
            batch.StartStep(isRecording: false);
            var inputs = new GivenValues(batch, Step: 0, PathVector.Zero);
            foreach (var party in Enum.GetValues<Party>())
            {
                var weight = tape.Constant(random.NextDouble());
                var amount = tape.Constant(random.Between(-1, 1));
                inputs.Defaults[party] = (new(weight, amount, amount), lossesGivenDefault[(int)party]);
            }

            double Loss(PathVector balance) => inputs.Defaults.Sum(each => each.Value.CloseOut.Weight.Numbers[0]
                * account.LossAtDefaultOf(each.Key, inputs, PathVector.Zero).Loss(each.Value.CloseOut, balance).Numbers[0]);

            var minLoss = Enumerable.Range(-120, 241).Min(cents => Loss(tape.Constant(cents / 100.0)));

            // A rival that loses a fraction x more weighs under exp(-128 x), so each of the two adds at most 1 / (128 e).
            var bound = (1 + 2 / (128 * Math.E)) * minLoss + 1e-15;
            Assert.InRange(Loss(account.Balances(inputs, unmet: null).Single().Amount), 0, bound);
        }
    }

    [Fact]
    public void Infinite_thresholds_are_no_collateral() =>
        Assert.Equal(
            Set.Uncollateralised(), Set.Under(CollateralAgreement.Threshold(Never, Never) with { MarginPeriodDays = 0 }));

    [Fact]
    public void Each_threshold_exposes_one_side()
    {
        var none = Set.Under(CollateralAgreement.None with { MarginPeriodDays = 10 });
        var full = Set.Under(Segregated);
        var onlyWePost = Set.Under(CollateralAgreement.Threshold(Never, 0) with { Rehypothecation = false });
        var onlyTheyPost = Set.Under(CollateralAgreement.Threshold(0, Never) with { Rehypothecation = false });

        Assert.Equal((none.Cva, full.Dva), (onlyWePost.Cva, onlyWePost.Dva));
        Assert.Equal((full.Cva, none.Dva), (onlyTheyPost.Cva, onlyTheyPost.Dva));
        Assert.InRange(Set.Under(CollateralAgreement.Threshold(1e5, 1e5)).Cva, 1.01 * full.Cva, 0.99 * none.Cva);
    }

    [Fact]
    public void Posting_collateral_one_way_costs_more_than_having_no_annex() => Assert.True(
        Set.Under(CollateralAgreement.Threshold(Never, 0)).Cva
            > 1.01 * Set.Under(CollateralAgreement.None with { MarginPeriodDays = 10 }).Cva);

    [Fact]
    public void A_minimum_transfer_that_is_never_reached_freezes_todays_balance()
    {
        var frozen = Set.Under(Daily with { Balance = 5e4, MinimumTransferCounterparty = 1e9, MinimumTransferOwn = 1e9 });
        var fixedAmount = Set.Under(
            CollateralAgreement.None with { IndependentAmount = 5e4, Balance = 5e4, MarginPeriodDays = 10 });

        Assert.Equal(fixedAmount, frozen);
        Assert.True(Set.Under(Daily with { MinimumTransferCounterparty = 5e5 }).Cva > 1.02 * Set.Under(Daily).Cva);
    }

    [Fact]
    public void Todays_balance_stands_until_the_next_call()
    {
        var owed = new ContagionNettingSet(Name(500), null, []) { KnownAmounts = [new(Today.AddDays(90), 1e6)] };
        var oneDaysLoss = 0.6e6 * Rates.DiscountFactor(Today.AddDays(90)) * (1 - Curve(500).Survival(Today.AddDays(1)));

        Assert.Equal(0, owed.Under(Instant).Cva, 1e-6);
        Assert.Equal(1, owed.Under(Instant with { Balance = 0 }).Cva / oneDaysLoss, 0.01);
    }

    [Fact]
    public void An_independent_amount_protects_its_holder_and_is_at_risk_only_if_reused()
    {
        var plain = Set.Under(Segregated);
        var held = Set.Under(Segregated with { IndependentAmount = 3e5 });
        var reused = Daily with { IndependentAmount = 3e5, Rehypothecation = true };
        double DvaAt(double loss) => Set.Under(reused with { CollateralLoss = loss }).Dva;

        Assert.True(held.Cva < 0.9 * plain.Cva);
        Assert.True(DvaAt(0.25) > 1.1 * held.Dva);
        Assert.Equal(2, (DvaAt(0.5) - held.Dva) / (DvaAt(0.25) - held.Dva), 1e-9);
    }

    [Fact]
    public void Segregated_margin_protects_one_side_and_costs_the_other_nothing()
    {
        var reused = Daily with { Rehypothecation = true, CollateralLoss = 0 };
        var held = Set.Under(reused with { InitialMarginHeld = 1e8 });
        var posted = Set.Under(reused with { InitialMarginPosted = 1e8 });

        Assert.Equal((0, Set.Under(reused).Dva), (held.Cva, held.Dva));
        Assert.Equal((Set.Under(reused).Cva, 0), (posted.Cva, posted.Dva));
    }

    [Fact]
    public void A_longer_margin_period_loses_more_and_ten_days_is_the_default()
    {
        double Cva(int? days) => Set.Under(Daily with { MarginPeriodDays = days }).Cva;

        Assert.True(Cva(0) < Cva(10) && Cva(10) < Cva(30));
        Assert.Equal(Cva(10), Cva(null));
    }

    [Fact]
    public void Rules_that_foresee_contagion_beat_the_market_value()
    {
        var wrongWay = new ContagionNettingSet(Name(500), Name(50), [new(Name(300), [Trade(new(2013, 9, 20), 1e7, 0.03)])]);
        double Total(CollateralRule rule) => wrongWay.Under(Instant with { Rule = rule, Rehypothecation = true }).Total();

        Assert.InRange(
            Total(CollateralRule.ModelIndependent), 2 * Total(CollateralRule.Optimal), 0.8 * Total(CollateralRule.MarketValue));
    }

    [Fact]
    public void Terms_that_cannot_be_honoured_are_refused()
    {
        CollateralAgreement[] bad =
        [
            CollateralAgreement.Threshold(-1, 0), CollateralAgreement.Threshold(0, double.NaN), Daily with { ThresholdOwn = 5 },
            Daily with { MarginPeriodDays = -1 }, Daily with { CollateralLoss = 2 }, Daily with { InitialMarginHeld = -1 },
            CollateralAgreement.None with { MinimumTransferOwn = 5 }, CollateralAgreement.None with { Balance = 5 },
        ];

        Assert.All(bad, agreement => Assert.Throws<OutOfDomainException>(() => Set.Under(agreement)));
    }
}
