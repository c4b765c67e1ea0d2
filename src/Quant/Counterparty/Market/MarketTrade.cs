using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Market;

public enum FactorKind
{
    /// <summary>A currency's short rate.</summary>
    Rate,

    /// <summary>The logarithm of a share's price.</summary>
    Share,

    /// <summary>The logarithm of a name's forward spread. Only the intensity model ties it to the name's CDS.</summary>
    Spread,
}

/// <summary>One Gaussian source of risk.</summary>
/// <param name="Name">The currency or the entity.</param>
/// <param name="Speed">Its mean reversion.</param>
public sealed record MarketFactor(FactorKind Kind, string Name, double Speed = 0)
{
    /// <summary>Seeds its random numbers.</summary>
    internal string Id => $"{Kind} {Name}";
}

/// <summary>A trade of a netting set whose value depends on one <see cref="MarketFactor"/>.</summary>
/// <param name="Rates">Those of its own currency.</param>
public abstract record MarketTrade(MarketFactor Factor, DiscountCurve Rates)
{
    /// <summary>Turns its amounts into the netting set's: its size and side, times today's price of its currency.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Years until it has nothing left to pay.</summary>
    public double End => Breaks.DefaultIfEmpty().Max();

    /// <summary>The times at which its value jumps.</summary>
    internal abstract IEnumerable<double> Breaks { get; }

    public MarketTrade Times(double factor) => this with { Scale = factor * Scale };

    /// <summary>Adds its value, before <see cref="Scale"/>, at each level of the factor.</summary>
    internal abstract void AddTo(ValueTable table);

    /// <summary>Null, unless by a time it exists only on the paths on which an option was exercised.</summary>
    internal virtual ExerciseRule? ExercisedBy(double time) => null;
}

/// <summary>Exercised where the standardised factor at the expiry was beyond a boundary: above it if the sign is 1.</summary>
internal sealed record ExerciseRule(double Expiry, int Sign, double Boundary);
