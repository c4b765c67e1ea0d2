using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Dates;
using static RiskPipeline.Quant.Tests.Counterparty.Desk;

namespace RiskPipeline.Quant.Tests.Counterparty;

public class ExposureDetailTests
{
    [Fact]
    public void The_dates_of_a_profile_change_no_other_figure()
    {
        var set = RandomSet(3);
        var agreement = new CollateralAgreement(CollateralRule.MarketValue) { MinimumTransferCounterparty = 1e5 };
        var request = new ExposureRequest([agreement], ExposureDetail.All) { Simulation = new() { Paths = 256 } };
        int[] days = [10, 200];

        var plain = Model.Evaluate(set, request)[0];
        var dated = Model.Evaluate(set, request with { ProfileDates = Array.ConvertAll(days, Today.AddDays) })[0];

        Assert.Equal(plain.Adjustments, dated.Adjustments);
        Assert.Equal(plain.Allocation, dated.Allocation);
        Assert.Equal(plain.LossQuantiles, dated.LossQuantiles);
        Assert.All(days, day => Assert.True(dated.Profile.Single(point => point.Day == day).Plain!.Positive > 0));
    }

    [Theory]
    [InlineData(CollateralRule.None, 0)]
    [InlineData(CollateralRule.None, 10)]
    [InlineData(CollateralRule.MarketValue, 10)]
    [InlineData(CollateralRule.Optimal, 10)]
    public void A_trades_part_is_the_slope_of_the_loss_in_its_size(CollateralRule rule, int marginPeriod)
    {
        var plain = RandomSet(3);
        var members = plain.Positions.Select(position => position.Reference).Append(plain.Counterparty);
        var maturity = new DateOnly(2010, 6, 20);
        ContagionNettingSet Set(double[] sizes) => plain with
        {
            Positions =
            [
                .. plain.Positions.Select((position, i) => position with { Trades = [position.Trades[0].Times(sizes[i])] }),
                new(plain.Counterparty, [Trade(maturity, 2e5 * sizes[3])]) { MayBeParty = true },
            ],
            Tranches = [new([.. members.Select(name => (name, 0.25))], new(0.1, 0.4), Trade(maturity, -3e6 * sizes[4]))],
            KnownAmounts = [new(Today.AddDays(200), 1e5 * sizes[5])],
        };
        var agreement = new CollateralAgreement(rule) { MarginPeriodDays = marginPeriod, Rehypothecation = true };
        var request = new ExposureRequest([agreement], ExposureDetail.Allocation) { Simulation = new() { Paths = 256 } };

        // The controls are fitted to the paths, so only the plain mean has the exact slopes.
        PlainLosses Losses(int larger)
        {
            var sizes = Enumerable.Range(0, 6).Select(i => i == larger ? 1 + 1e-8 : 1);
            var model = ExposureEngine.Tabulate(Model.Case(Set([.. sizes]), request))!;
            var losses = new PlainLosses(model.Accounts[0]);
            ExposureEngine.Simulate(model, adjustments: null, [losses]);
            return losses;
        }

        var risk = Model.Evaluate(Set([1, 1, 1, 1, 1, 1]), request)[0];
        var before = Losses(larger: -1);
        var after = Enumerable.Range(0, 6).Select(Losses).ToList();
        var step = 1e-8 * request.Simulation.Paths;
        var cva = Allocation.Of(risk.Adjustments.Cva, after.ConvertAll(losses => (losses.Cva - before.Cva) / step));
        var dva = Allocation.Of(risk.Adjustments.Dva, after.ConvertAll(losses => (losses.Dva - before.Dva) / step));

        Assert.All(risk.Allocation, (part, trade) =>
        {
            Assert.Equal(cva[trade], part.Cva, 1e-4 * risk.Adjustments.Cva);
            Assert.Equal(dva[trade], part.Dva, 1e-4 * risk.Adjustments.Dva);
        });
    }

    [Theory]
    [MemberData(nameof(Seeded.Seeds), MemberType = typeof(Seeded))]
    public void Parts_add_up_under_fixed_collateral_and_details_change_no_adjustment(int seed)
    {
        var agreement = CollateralAgreement.Threshold(2e5, 1e5) with
        {
            Rule = seed % 2 == 0 ? CollateralRule.Threshold : CollateralRule.ModelIndependent,
            IndependentAmount = -3e4,
            MinimumTransferOwn = 5e4,
            InitialMarginHeld = 1e4,
            Balance = 0,
        };

        var risk = Detailed(RandomSet(seed), agreement);

        Assert.Equal(RandomSet(seed).Under(agreement), risk.Adjustments);
        Assert.Equal(1, risk.Allocation.Sum(part => part.Cva) / risk.Adjustments.Cva, 1e-13);
        Assert.Equal(1, risk.Allocation.Sum(part => part.Dva) / risk.Adjustments.Dva, 1e-13);
    }

    [Fact]
    public void The_plain_profile_of_sold_protection_has_the_mean_of_its_forward_value()
    {
        var cds = Trade(new(2011, 6, 20), -1e7, coupon: 0);
        var curve = Curve(300);
        var set = new ContagionNettingSet(Name(200, steepness: 0), null, [new(Name(300), [cds])]);
        double Protection(DateOnly until) => IsdaCdsPricer.Value(Trade(until, 1e7, coupon: 0), curve, Rates).Pv;

        var profile = Detailed(set, CollateralAgreement.None, paths: 16384).Profile;

        // There are up to 20 regular dates, and the peak.
        Assert.InRange(profile.Count, 15, 21);
        Assert.All(profile.SkipLast(3), point =>
        {
            var date = Today.AddDays((int)Math.Round(365 * point.Time));
            var forward = (Protection(cds.Schedule.Maturity) - Protection(date)) / Rates.DiscountFactor(date);
            Assert.Equal(1, point.Plain!.Negative / forward, 0.02);
            Assert.Equal(point.Plain.Negative, point.GivenDefault!.Negative, 1e-3);
            Assert.Equal(0, point.Plain.Potential, 1e-6);
        });
    }

    [Fact]
    public void Contagion_lifts_the_exposure_given_default_and_the_independent_model_does_not()
    {
        var set = new ContagionNettingSet(Name(300), Name(100), [new(Name(100), [Trade(new(2011, 6, 20), 1e7)])]);
        var request = new ExposureRequest([new(CollateralRule.MarketValue)], ExposureDetail.Profiles);

        var contagion = Model.Evaluate(set, request)[0];
        var independent = (Model with { IsIndependent = true }).Evaluate(set, request)[0];

        Assert.All(contagion.Profile, point => Assert.True(point.GivenDefault!.Positive > 2 * point.Plain!.Positive));
        Assert.All(independent.Profile, point => Assert.Equal(1, point.GivenDefault!.Positive / point.Plain!.Positive, 1e-6));
        Assert.True(set.Positions[0].Reference.SpreadJumpOnDefaultOf(set.Counterparty, Rates) > 0.001);
        Assert.Equal(0, set.Positions[0].Reference.SpreadJumpOnDefaultOf(Name(300, steepness: 0), Rates), 1e-12);
    }

    [Fact]
    public void The_independent_model_weighs_a_known_amount_by_the_two_survival_curves()
    {
        var due = Today.AddDays(1000);
        var set = new ContagionNettingSet(Name(600, 0.9), Name(900, 0.9), []) { KnownAmounts = [new(due, 1e6)] };
        var theirs = Curve(600).HazardRates[0];
        var ours = Curve(900).HazardRates[0];
        var first = theirs / (theirs + ours) * (1 - Math.Exp(-(theirs + ours) * Today.YearsUntil(due)));

        var cva = (Model with { IsIndependent = true }).Adjust(set, CollateralAgreement.None).Cva;

        Assert.Equal(1, cva / (0.6 * 1e6 * Rates.DiscountFactor(due) * first), 1e-3);
    }

    [Fact]
    public void An_index_member_that_is_the_counterparty_is_paid_out_in_the_close_out()
    {
        var counterparty = Name(300);
        var cds = Trade(new(2011, 6, 20), 1e6, coupon: 0);
        var set = new ContagionNettingSet(counterparty, null, [new(counterparty, [cds]) { MayBeParty = true }]);

        Assert.All([0, 10], days => Assert.Equal(
            1,
            set.Under(CollateralAgreement.None with { MarginPeriodDays = days }).Cva
                / (0.6 * IsdaCdsPricer.Value(cds, Curve(300), Rates).Pv),
            2e-3));
    }

    private static CounterpartyRisk Detailed(ContagionNettingSet set, CollateralAgreement agreement, int paths = 1024) =>
        Model.Evaluate(set, new([agreement], ExposureDetail.All) { Simulation = new() { Paths = paths } })[0];

    /// <summary>The losses summed over all paths, without control variates.</summary>
    private sealed class PlainLosses(CollateralAccount account) : IPathTally
    {
        public double Cva { get; private set; }

        public double Dva { get; private set; }

        public void Add(ExposureState state)
        {
            Cva += Total(state.WeightedLoss(account, Outlook.CounterpartyFirst));
            Dva += Total(state.WeightedLoss(account, Outlook.OwnFirst));
        }

        private static double Total(PathVector loss) => loss.IsZero ? 0 : loss.Numbers.ToArray().Sum();
    }
}
