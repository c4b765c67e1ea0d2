using System.Numerics.Tensors;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;
using static RiskPipeline.Quant.Tests.Counterparty.Desk;

namespace RiskPipeline.Quant.Tests.Counterparty;

public class RepricingTests
{
    [Theory]
    [InlineData("independent")]
    [InlineData("intensity")]
    [InlineData("contagion")]
    [InlineData("copula")]
    public void The_mean_of_a_CDS_on_the_paths_is_todays_value_of_what_it_has_left_to_pay(string credit)
    {
        const double Rate = 0.03, Hazard = 0.04, Premium = 0.005, Maturity = 5, Decay = Rate + Hazard;
        var rates = DiscountCurve.Flat(Today, Rate);
        var trade = new PortfolioTrade(null, rates) { Swaps = [new("A", CreditFlows.Continuous(Maturity, 1, Premium))] };

        // The counterparty's survival says next to nothing about the name, since it is nearly certain.
        var curves = new Dictionary<string, CreditCurve>
        {
            ["A"] = CreditCurve.Flat(Today, Hazard, 0.4),
            ["BANK"] = CreditCurve.Flat(Today, 1e-4, 0.4),
        };
        var request = new ExposureRequest([CollateralAgreement.None]) { Simulation = new() { Paths = 4096 } };
        var model = ExposureEngine.Tabulate(
            new(new("BANK", Own: null, [trade]), CreditModels.Of(credit, curves), new("", rates), request))!;
        var means = new MeanValues(model.Grid.Steps);

        ExposureEngine.Simulate(model, adjustments: null, [means]);

        static double Left(double time) =>
            (0.6 * Hazard - Premium) * (Math.Exp(-Decay * time) - Math.Exp(-Decay * Maturity)) / Decay;
        Assert.All(model.Grid.Times, (time, step) => Assert.Equal(Left(time), means[step], 0.01 * Left(0)));
    }

    private sealed class MeanValues(int steps) : IPathTally
    {
        private readonly double[] _weighted = new double[steps];
        private readonly double[] _weights = new double[steps];

        public double this[int step] => _weighted[step] / _weights[step];

        public void Add(ExposureState state)
        {
            var closeOut = state.CloseOut(Outlook.BothAlive);
            _weighted[state.Step] +=
                TensorPrimitives.Sum<double>((closeOut.Weight * closeOut.Amount * state.DiscountFactor).Numbers);
            _weights[state.Step] += TensorPrimitives.Sum<double>(closeOut.Weight.Numbers);
        }
    }
}
