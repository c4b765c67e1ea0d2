using static System.FormattableString;

namespace RiskPipeline.Quant.Tranches;

/// <summary>The slice of a pool's losses between two strikes, which are fractions of the pool's original notional.</summary>
public sealed record Tranche
{
    /// <summary>Strikes and sums of weights that are this close differ only by rounding.</summary>
    internal const double StrikeTolerance = 1e-9;

    public Tranche(double attachment, double detachment)
    {
        (Attachment, Detachment) = (attachment, detachment);
        Require.That(
            attachment >= 0 && Width > StrikeTolerance && detachment <= 1,
            $"a tranche must attach below its detachment, both from 0 to 100%, but is {this}");
    }

    public double Attachment { get; }

    public double Detachment { get; }

    public double Width => Detachment - Attachment;

    /// <summary>What these defaults have cost the tranche and left of it, per unit of its original notional.</summary>
    public TrancheState After(IEnumerable<DefaultedMember> defaults) => After(SettledDefaults.Of(defaults));

    public override string ToString() => Invariant($"{Attachment * 100:0.####}-{Detachment:0.####%}");

    internal TrancheState After(SettledDefaults settled) => new(
        Loss: Math.Clamp((settled.Loss - Attachment) / Width, 0, 1),
        Outstanding: (settled.LeftBelow(Detachment) - settled.LeftBelow(Attachment)) / Width);

    /// <summary>The tranche as the difference of the base tranches at its strikes, which are in units of the pool.</summary>
    internal TrancheState Between(TrancheState lower, TrancheState upper) =>
        new((upper.Loss - lower.Loss) / Width, (upper.Outstanding - lower.Outstanding) / Width);
}

/// <summary>A tranche's losses so far, and the notional that still earns premium. Recoveries wrote down the rest.</summary>
public readonly record struct TrancheState(double Loss, double Outstanding);
