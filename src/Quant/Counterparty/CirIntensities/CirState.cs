using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>
/// Prices the credit trades on what the market knows: each intensity, who has defaulted and on which trigger. The drawn factor
/// serves only to draw those. Nobody sees it, so trades are valued under its distribution given the rest.
/// </summary>
/// <param name="parties">Each party's intensity, or null if only its curve matters.</param>
internal sealed class CirState(CirPaths model, PathBatch batch, int step, CirGroupState?[] parties, CirGroupState? references)
    : ICreditState
{
    // A name this near its trigger, as a part of its default probability, counts as partly alive. So no default flips.
    private const double DefaultWidth = 0.2;

    private static readonly ulong[] FactorKey = [SplitMix.Key("common factor")];

    private readonly Tape _tape = batch.Tape;
    private PathVector? _unconditional;
    private PathVector? _jumpMultiples;
    private (PathVector Alive, PathVector FactorWeights)? _seen;
    private (PathVector Probabilities, PathVector[] WeightedJumps)? _jumpsWithoutFactor;

    private (PathVector Alive, PathVector FactorWeights) Seen => _seen ??= DrawDefaults();

    private PathVector?[] PartySurvival =>
        field ??= [.. parties.Select(party => party is null ? (PathVector?)null : Exp(party.LogSurvival(_tape.Constant(1))))];

    // These are the CDS in each currency, at each node of the factor: on each party, and then on the reference names.
    private PathVector[][] ValuesByGroup =>
        field ??= [.. ByCurrency(currency => Groups((group, alive) => group.Values(currency, alive)))];

    private PathVector[] ValuesByNode => field ??= Array.ConvertAll(ValuesByGroup, Total);

    private PathVector[] MovesByNode =>
        field ??= [.. ByCurrency(currency => Total(Groups((group, alive) => group.Moves(currency, alive))))];

    // This is the value of the reference names' CDS, which supposes nothing of the parties.
    private PathVector UnconditionalValue =>
        _unconditional ??= Dot(Seen.FactorWeights, Total([.. ValuesByGroup.Select(groups => groups[^1])]));

    public PathVector[] Values() =>
        Amounts(Normalise(Joint(Seen.FactorWeights, Outlook.BothAlive)), Outlook.BothAlive);

    public CreditOutlook Survival() => WithoutAmounts(Outlook.BothAlive, Joint(Seen.FactorWeights, Outlook.BothAlive));

    public CreditOutlook Given(Outlook outlook)
    {
        var joint = Joint(Seen.FactorWeights, outlook);
        var given = WithoutAmounts(outlook, joint);
        var posterior = Normalise(joint);
        var values = Amounts(posterior, outlook);
        if (model.MarginPeriod == 0 || values.Length == 0)
        {
            return given with { Amounts = Array.ConvertAll(values, value => new CreditAmounts(value)) };
        }

        var (probabilities, weightedJumps) = model.Factor.Count == 1
            ? _jumpsWithoutFactor ??= Jumps(posterior)
            : Jumps(posterior);
        var amounts = ByCurrency(currency => new CreditAmounts(values[currency])
        {
            Move = Dot(posterior, MovesByNode[currency]),
            WeightedJumps = weightedJumps[currency],
        });
        _jumpMultiples ??= references is null ? null : model.MarginPeriod * Seen.Alive * references.Intensities;
        return given with { Amounts = [.. amounts], JumpProbabilities = probabilities, JumpMultiples = _jumpMultiples };
    }

    /// <summary>The jump is that under the factor's distribution today, without knowing the reference names' fate.</summary>
    public CreditOutlook Estimated(Outlook outlook)
    {
        PathVector[] UnderPrior(Outlook given) => Amounts(Normalise(Joint(_tape.Constant(model.Factor.Prior), given)), given);
        var jumps = UnderPrior(outlook).Zip(UnderPrior(Outlook.BothAlive), (after, before) => after - before);
        var weight = WithoutAmounts(outlook, Joint(Seen.FactorWeights, outlook)).Weight;
        return new(weight, [.. Values().Zip(jumps, (value, jump) => new CreditAmounts(value + jump))]);
    }

    private static PathVector Total(PathVector[] terms) => terms.Aggregate(PathVector.Zero, (sum, term) => sum + term);

    private CreditOutlook WithoutAmounts(Outlook outlook, PathVector joint) =>
        new(_tape.Read(model.DefaultScales[step][(int)outlook]) * Sum(joint), [])
        {
            Control = references is null ? PathVector.Zero : IndependentWeight(outlook) * UnconditionalValue,
        };

    private IEnumerable<T> ByCurrency<T>(Func<int, T> figure) => Enumerable.Range(0, model.Currencies).Select(figure);

    // A figure of each party, which is alive on every path, and then of the reference names.
    private PathVector[] Groups(Func<CirGroupState, PathVector, PathVector> figure) =>
    [
        .. parties.Select(party => party is null ? PathVector.Zero : figure(party, _tape.Constant(1))),
        references is null ? PathVector.Zero : figure(references, Seen.Alive),
    ];

    // Draws which reference names have defaulted. The factor's weights are its posterior times the weight of what is seen.
    private (PathVector Alive, PathVector FactorWeights) DrawDefaults()
    {
        var factor = model.Factor;
        if (references is null)
        {
            return (PathVector.Zero, _tape.Constant(factor.Prior));
        }

        var survival = references.Survival;
        var defaulted = 1 - survival;
        PathVector AliveAt(PathVector ranks) => Step((ranks - defaulted) / (survival * defaulted), 0, DefaultWidth);
        if (factor.Count == 1)
        {
            return (AliveAt(batch.Uniforms(model.TriggerKeys, step)), _tape.Constant(1));
        }

        var residuals = _tape.Read(model.Triggers[1]) * batch.Normals(model.TriggerKeys, step);
        var triggers = model.Triggers[0].Times(factor.Draw(batch.Uniforms(FactorKey, step))) + residuals;
        var alive = AliveAt(NormalCdf(triggers));

        // A default shows its trigger, whose log-density is a parabola in the factor.
        var dead = 1 - alive;
        var nodes = _tape.Constant(factor.Nodes);
        var ofDefaults = nodes * (model.Triggers[2].Weighted(dead * triggers) - nodes * model.Triggers[3].Weighted(dead));
        var likelihood = RelativeExp(references.LogSurvival(alive) + ofDefaults);
        return (alive, _tape.Constant(factor.Prior) * likelihood / Dot(_tape.Constant(factor.Proposal), likelihood));
    }

    // Multiplies weights of the factor by the likelihood of what an outlook supposes of the parties.
    private PathVector Joint(PathVector weights, Outlook outlook)
    {
        foreach (var (index, party) in parties.Index())
        {
            if (party is not null && outlook.Observes((Party)index))
            {
                weights = weights.Times(PartySurvival[index])
                    .Times(outlook.Defaulter() == (Party)index ? Positive(party.HazardRate()) : null);
            }
        }

        return weights;
    }

    // An outlook's weight without the copula, and without whatever else would tie it to the reference names.
    private PathVector IndependentWeight(Outlook outlook)
    {
        if (model.CorrelatesParties)
        {
            return _tape.Read(model.IndependentProbabilities[step][(int)outlook]);
        }

        var weight = _tape.Read(model.DefaultScales[step][(int)outlook]);
        foreach (var (index, party) in parties.Index())
        {
            if (party is not null && outlook.Observes((Party)index))
            {
                weight *= party.Survival.Times(outlook.Defaulter() == (Party)index ? party.Intensities : null);
            }
        }

        return weight;
    }

    // A party that is a member of an index is paid out at its default.
    private PathVector[] Amounts(PathVector posterior, Outlook outlook) =>
    [
        .. ByCurrency(currency => outlook.Defaulter() is { } party && parties[(int)party] is { } defaulter
            ? Dot(posterior, ValuesByNode[currency] - ValuesByGroup[currency][(int)party]) + defaulter.Payout(currency)
            : Dot(posterior, ValuesByNode[currency])),
    ];

    // A name's default in the margin period pays out its own swaps, and is news about the factor. Both figures are per unit
    // of its intensity over that period.
    private (PathVector Probabilities, PathVector[] WeightedJumps) Jumps(PathVector posterior)
    {
        if (references is null)
        {
            return (PathVector.Zero, new PathVector[model.Currencies]);
        }

        PathVector WeightedJumps(int currency)
        {
            var values = ValuesByNode[currency];
            var news = model.Factor.Count == 1
                ? PathVector.Zero
                : references.MeanHazardMultiples(posterior * (values - Dot(posterior, values)));
            return news + references.MeanWeightedJumps(currency, posterior);
        }

        var hazardMultiples = model.Factor.Count == 1 ? _tape.Constant(1) : references.MeanHazardMultiples(posterior);
        return (hazardMultiples, [.. ByCurrency(WeightedJumps)]);
    }
}
