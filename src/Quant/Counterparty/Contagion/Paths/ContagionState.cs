using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>
/// Prices the credit trades with the market's filter. A party's default reweighs that filter, which is contagion.
/// </summary>
/// <param name="filter">The distribution of the state, given all that the market has seen.</param>
/// <param name="weight">Its mean over the paths is the probability that both parties are alive.</param>
/// <param name="alive">How far each name is alive, from 0 to 1.</param>
/// <param name="drawShock">Draws the signal's innovation over the margin period of risk.</param>
internal sealed class ContagionState(
    ContagionTables tables, int step, PathVector filter, PathVector weight, PathVector alive, Func<PathVector> drawShock)
    : ICreditState
{
    private readonly (PathVector Probability, PathVector Posterior)?[] _updates = new (PathVector, PathVector)?[Outlooks.Count];
    private PathVector? _shock;

    private ValuesByState[] ByState => field ??= Array.ConvertAll(tables.Currencies, ValueByState);

    public PathVector[] Values() => Array.ConvertAll(ByState, values => Dot(filter, values.All));

    public CreditOutlook Survival() => AtStartOfCloseOut(Outlook.BothAlive);

    public CreditOutlook Given(Outlook outlook)
    {
        var posterior = Update(outlook).Posterior;
        var given = AtStartOfCloseOut(outlook);
        var amounts = given.Amounts;
        if (!tables.HasMarginPeriod || amounts.Length == 0)
        {
            return given;
        }

        var move = tables.Signal.MoveInMarginPeriod(posterior, _shock ??= drawShock());
        var defaults = tables.Names.MarginPeriodDefaults![step];
        var jumpProbabilities = defaults.Times(posterior);
        for (var currency = 0; currency < amounts.Length; currency++)
        {
            var values = ByState[currency];

            // A name's default pays out its own swaps, and is news about all the others.
            var news = posterior * (values.All - Dot(posterior, values.All));
            var jumps = defaults.TimesPlus(news, values.Tables.WeightedJumps![step], posterior);
            foreach (var (tranche, loss) in values.Tranches)
            {
                var givenDefault = Normalise(posterior * defaults.Weighted(alive));
                jumps += jumpProbabilities * filter.Tape.Read(tranche.Losses) * Dot(givenDefault, tranche.Jumps(step, loss));
            }

            amounts[currency] = amounts[currency] with { Move = Dot(move, values.All), WeightedJumps = jumps };
        }

        return given with { JumpProbabilities = jumpProbabilities, JumpMultiples = alive, HasOneJumpAtMost = alive.Rows == 1 };
    }

    /// <summary>
    /// The jump is cov(value, hazard) / hazard. The hazard is read from the party's spread, and the covariance is the prior's.
    /// </summary>
    public CreditOutlook Estimated(Outlook outlook)
    {
        if (ByState.Length == 0)
        {
            return Given(outlook);
        }

        var implied = tables.ImpliedHazards[(int)outlook.Defaulter()!.Value][step];
        var hazard = Row(implied.Times(filter), 0);
        PathVector Amount(ValuesByState values) => Dot(filter, values.All) + Row(implied.Times(values.All), 1) / hazard
            + Payout(values, Update(outlook).Posterior, outlook).All;

        return new(hazard, Array.ConvertAll(ByState, values => new CreditAmounts(Amount(values))));
    }

    public PathVector? SpreadJump(string name, Outlook outlook)
    {
        PathVector Spread(PathVector distribution)
        {
            var legs = tables.OptionLegs[name][step].Times(distribution);
            return Row(legs, 0) / Row(legs, 1);
        }

        return outlook == Outlook.BothAlive ? null : Spread(Update(outlook).Posterior) / Spread(filter);
    }

    private CreditOutlook AtStartOfCloseOut(Outlook outlook)
    {
        var (probability, posterior) = Update(outlook);
        var amounts = new CreditAmounts[ByState.Length];
        var control = PathVector.Zero;
        for (var currency = 0; currency < amounts.Length; currency++)
        {
            (amounts[currency], var ofCurrency) = AtDefault(ByState[currency], posterior, outlook);
            control += ofCurrency;
        }

        var ofOutlook = weight * probability;
        return new(ofOutlook, amounts) { Control = ofOutlook * control };
    }

    // This is Bayes' rule: the posterior is in proportion to the filter times the probability of the default in each state.
    private (PathVector Probability, PathVector Posterior) Update(Outlook outlook)
    {
        if (_updates[(int)outlook] is not { } update)
        {
            var joint = filter * filter.Tape.Read(tables.DefaultWeights[step].Columns((int)outlook * filter.Rows, filter.Rows));
            var probability = Sum(joint);
            _updates[(int)outlook] = update = (probability, joint * Reciprocal(probability));
        }

        return update;
    }

    private ValuesByState ValueByState(ChainCurrency currency)
    {
        var (swaps, tranches) = currency;
        var ofSwaps = swaps.Values[step].Weighted(alive);
        if (tranches.Length == 0)
        {
            return new(swaps, [], ofSwaps, ofSwaps);
        }

        var losses = Array.ConvertAll(tranches, tranche => (Table: tranche, Loss: tranche.Losses.Weighted(1 - alive)));
        return new(
            swaps, losses, ofSwaps, losses.Aggregate(ofSwaps, (sum, tranche) => sum + tranche.Table.Values(step, tranche.Loss)));
    }

    // The mean of the tranches is not known, so the control leaves them out.
    private (CreditAmounts Amounts, PathVector Control) AtDefault(ValuesByState values, PathVector posterior, Outlook outlook)
    {
        var payout = Payout(values, posterior, outlook);
        var value = Dot(posterior, values.All) + payout.All;
        return (new(value), values.Tranches.Length == 0 ? value : Dot(posterior, values.OfSwaps) + payout.OfSwaps);
    }

    // What a party's default adds because that party is a member of an index.
    private (PathVector OfSwaps, PathVector All) Payout(ValuesByState values, PathVector posterior, Outlook outlook)
    {
        var party = outlook.Defaulter() is { } defaulter ? tables.Portfolio.NameOf(defaulter) : null;
        if (values.Tables.JumpAtDefaultOf(party) is not { } jumps)
        {
            return default;
        }

        var row = tables.Names.Ids.TakeWhile(id => id != party).Count();
        var ofSwaps = jumps[step].Times(posterior);
        return (ofSwaps, values.Tranches.Aggregate(ofSwaps, (sum, tranche) =>
            sum + Row(filter.Tape.Read(tranche.Table.Losses), row) * Dot(posterior, tranche.Table.Jumps(step, tranche.Loss))));
    }

    // The trades in one currency, with a row for each state.
    private sealed record ValuesByState(
        ChainSwaps Tables, (TrancheTable Table, PathVector Loss)[] Tranches, PathVector OfSwaps, PathVector All);
}
