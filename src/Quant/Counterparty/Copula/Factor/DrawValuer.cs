using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RiskPipeline.Quant.Counterparty.Copula;

/// <summary>What is known of the two parties.</summary>
internal enum Outlook
{
    BothAlive,
    CounterpartyDefaults,
    OwnDefault,
}

/// <summary>
/// One draw's amounts as expectations over the factor. An outlook sets the law, and each way in which the margin
/// period may end reweighs it: no reference defaults and intensities rise or fall, or the followed name is the first to go.
/// </summary>
internal sealed class DrawValuer(FactorGrid grid, MarketDraws draws)
{
    public const int Branches = 3;

    private const int FollowedDefaults = 2;

    private readonly Vector256<float>[] _law = new Vector256<float>[grid.Width];
    private readonly Vector256<float>[] _branch = new Vector256<float>[grid.Width];
    private readonly Vector256<float>[] _none = new Vector256<float>[grid.Width];
    private readonly Vector256<float>[] _firstPerDefault = new Vector256<float>[grid.Width];
    private readonly Vector256<float>[] _others = new Vector256<float>[grid.Width];
    private FactorCell _cell = null!;
    private int _draw;
    private int _followed;

    // What the last outlook holds besides the references' swaps.
    private double _rest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(FactorCell cell, int draw)
    {
        (_cell, _draw, _followed) = (cell, draw, draws.Followed(draw));
        for (var i = 0; i < _none.Length && draws.WindowDefaults.All.Length > 0; i++)
        {
            // Defaults are taken as Poisson. Given one, the others number less than usual: this share of their jumps is missing.
            var expected = draws.WindowDefaults[draw][i];
            var few = Vector256.LessThan(expected, Vector256.Create(0.03f));
            _none[i] = Vector256.Exp(-Vector256.MinNative(expected, Vector256.Create(30f)));
            var (one, any) = (Vector256<float>.One, Vector256<float>.One - _none[i]);
            _firstPerDefault[i] = Vector256.ConditionalSelect(few, one - expected * (0.5f * one - expected / 6), any / expected);
            _others[i] = Vector256.ConditionalSelect(few, 0.5f * one - expected / 12, one - one / any + one / expected);
        }
    }

    /// <summary>The weight of an outlook, and the value under it.</summary>
    public (double Weight, double Amount) Given(Outlook outlook) => Given(outlook, draws.Law[_draw]);

    /// <summary>The jump at a party's default under the factor's law today, not knowing the references' fate.</summary>
    public double JumpFromPrior(Outlook outlook) =>
        Given(outlook, grid.Prior).Amount - Given(Outlook.BothAlive, grid.Prior).Amount;

    /// <summary>One way in which the margin period ends, under the last outlook.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Weight, double Amount) Branch(int branch)
    {
        var weight = Reweigh(branch);
        var (sum, amounts) = (Vector256<float>.Zero, draws.Amounts);
        var jump = branch == FollowedDefaults && weight > 0 ? _cell.Positions[_followed].Amounts.Jump[FollowedDraw.State] : [];
        for (var i = 0; i < _branch.Length; i++)
        {
            var moved = amounts.Value[_draw][i] + Direction(branch) * amounts.Shock[_draw][i];
            var jumps = amounts.Jump[_draw][i];
            sum += _branch[i] * (jump.IsEmpty ? moved - jumps : moved - _others[i] * jumps + jump[i]);
        }

        return Mean(weight, Vector256.Sum(sum));
    }

    /// <summary>Adds a multiple of the last outlook's amount to what each of the draw's rows counts for.</summary>
    public void Load(double loading, double weight, AmountRows loads) => loads.Value.Add(_draw, Share(loading, weight), _law);

    /// <summary>Adds to each trade a multiple of its swaps on the parties, under the last outlook.</summary>
    public void LoadParties(Outlook outlook, double loading, double weight, Span<double> byTrade)
    {
        var (counterparty, own) = Parties(outlook);
        counterparty.Table.Swaps?.Attribute(counterparty, _law, loading, Share(loading, weight), byTrade);
        own.Table.Swaps?.Attribute(own, _law, loading, Share(loading, weight), byTrade);
    }

    /// <summary>As <see cref="Load"/>, for a branch. The followed name's own jump counts apart.</summary>
    public void LoadBranch(int branch, double loading, AmountRows loads, Rows followed)
    {
        var share = Share(loading, Reweigh(branch));
        loads.Value.Add(_draw, share, _branch);
        loads.Shock.Add(_draw, share * Direction(branch), _branch);
        if (branch == FollowedDefaults)
        {
            loads.Jump.Add(_draw, -share, _branch, _others);
            followed.Add(_draw, share, _branch);
        }
        else
        {
            loads.Jump.Add(_draw, -share, _branch);
        }
    }

    private NameDraw FollowedDraw => draws.Of(_followed)[_draw];

    private static float Direction(int branch) => branch == 1 ? -1 : 1;

    private static float Share(double loading, double weight) => weight > 1e-30 ? (float)(loading / weight) : 0;

    private (double Weight, double Amount) Mean(float weight, float weighted) =>
        weight > 1e-30 ? (weight, _rest + (double)weighted / weight) : default;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Weight, double Amount) Given(Outlook outlook, ReadOnlySpan<Vector256<float>> law)
    {
        var (counterparty, own) = Parties(outlook);
        var theirs = counterparty.Likelihood;
        var ours = own.Likelihood;
        var values = draws.Amounts.Value[_draw];
        var (weight, amount) = (Vector256<float>.Zero, Vector256<float>.Zero);
        for (var i = 0; i < law.Length; i++)
        {
            var joint = _law[i] = law[i] * (theirs[i] * ours[i]);
            (weight, amount) = (weight + joint, amount + joint * values[i]);
        }

        var total = Vector256.Sum(weight);
        _rest = _cell.Owed + ((counterparty.Table.Swaps?.Amount(counterparty, _law, total) ?? 0)
            + (own.Table.Swaps?.Amount(own, _law, total) ?? 0));
        return Mean(total, Vector256.Sum(amount));
    }

    private (PartyDraw Counterparty, PartyDraw Own) Parties(Outlook outlook) => (
        new(_cell.Counterparty, draws.CounterpartyRanks[_draw], outlook == Outlook.CounterpartyDefaults),
        new(_cell.Own, draws.OwnRanks[_draw], outlook == Outlook.OwnDefault));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Reweigh(int branch)
    {
        var (sum, names) = (Vector256<float>.Zero, _cell.Positions.Length);
        var follows = branch == FollowedDefaults && names > 0;
        var followed = follows ? _cell.Positions[_followed].WindowDefault[FollowedDraw.State] : [];
        var scale = follows ? names * FollowedDraw.Alive : branch == FollowedDefaults ? 0 : 0.5f;
        for (var i = 0; i < _branch.Length; i++)
        {
            sum += _branch[i] = scale * _law[i] * (followed.IsEmpty ? _none[i] : followed[i] * _firstPerDefault[i]);
        }

        return Vector256.Sum(sum);
    }
}
