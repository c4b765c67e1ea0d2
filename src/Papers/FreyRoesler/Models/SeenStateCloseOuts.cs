using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Papers.FreyRoesler.Models;

/// <summary>
/// The margin period of risk of one CDS under full information. It ends in some state, which the market sees, or in the name's
/// default. Those outcomes are summed over exactly.
/// </summary>
internal sealed class SeenStateCloseOuts
{
    private readonly StylisedMarket _market;
    private readonly StylisedCds _trade;
    private readonly double[] _starts;
    private readonly double[] _ends;

    // These are the CDS's values by state, at each start and then at each end.
    private readonly double[][] _values;

    public SeenStateCloseOuts(StylisedMarket market, StylisedCds trade, Tabulation tabulation)
    {
        _market = market;
        _trade = trade;
        _starts = tabulation.Grid.Times;
        _ends = Array.ConvertAll(_starts, start => Math.Min(start + tabulation.MarginPeriod, trade.Maturity));
        _values = new StateValues(market.Chain, trade.Reference, market.Rates).At([.. _starts, .. _ends], trade.Flows);
    }

    /// <summary>
    /// A state of the paths, each of which is one state of the chain, with these close-outs in place of its own.
    /// </summary>
    public ICreditState Replacing(ICreditState state, Tape tape, int step)
    {
        var states = _market.Chain.States;
        var (start, end) = (_starts[step], _ends[step]);
        var rates = _market.Rates;
        var meanDiscountFactor =
            (rates.DiscountFactor(start) + 4 * rates.DiscountFactor((start + end) / 2) + rates.DiscountFactor(end)) / 6;
        var unpaidPremium = _trade.Notional * _trade.Spread * (end - start) * meanDiscountFactor;

        // There is a row for each state at the end, and a last one for the default.
        var probabilities = new double[(states + 1) * tape.Paths];
        var weightedJumps = new double[probabilities.Length];
        for (var from = 0; from < states; from++)
        {
            var onDefault = states * tape.Paths + from;
            var distribution = new double[states];
            distribution[from] = 1;
            _market.Chain.Evolve(distribution, start, end, _trade.Reference.Intensity);
            probabilities[onDefault] = 1 - distribution.Sum();
            foreach (var (to, probability) in distribution.Index())
            {
                var jump = rates.DiscountFactor(end) * _values[_starts.Length + step][to] - unpaidPremium
                    - rates.DiscountFactor(start) * _values[step][from];
                probabilities[to * tape.Paths + from] = probability;
                weightedJumps[to * tape.Paths + from] = probability * jump;

                // The value is a martingale, so the default holds whatever the other outcomes do not.
                weightedJumps[onDefault] -= probability * jump;
            }
        }

        return new State(state, tape.Copy(probabilities), tape.Copy(weightedJumps));
    }

    private sealed class State(ICreditState atDefault, PathVector probabilities, PathVector weightedJumps) : ICreditState
    {
        public PathVector[] Values() => atDefault.Values();

        public CreditOutlook Given(Outlook outlook)
        {
            var (weight, amounts) = atDefault.Given(outlook);
            return new(weight, [amounts[0] with { Move = PathVector.Zero, WeightedJumps = weightedJumps }])
            {
                JumpProbabilities = probabilities,
                HasOneJumpAtMost = true,
            };
        }

        public CreditOutlook Estimated(Outlook outlook) => atDefault.Estimated(outlook);
    }
}
