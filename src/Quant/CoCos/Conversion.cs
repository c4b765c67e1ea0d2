namespace RiskPipeline.Quant.CoCos;

/// <summary>What the holder of a CoCo gets when it triggers. Accrued interest is lost.</summary>
public abstract record Conversion
{
    /// <summary>The fraction of the notional that goes on paying coupons afterwards.</summary>
    internal virtual double Remaining => 0;

    /// <summary>What a unit of notional is paid if the bank defaults first.</summary>
    public virtual double ValueAtDefault() => 0;

    /// <param name="sharePrice">Today's; it is read only by conversions that need it.</param>
    internal abstract double Price(CoCoLegs legs, double marketCap, double? sharePrice);
}

/// <summary>The notional falls to a fraction for good. That part stays a bond of the bank, with no recovery.</summary>
public sealed record WriteDown(double Residual) : Conversion
{
    internal override double Remaining => Residual;

    internal override double Price(CoCoLegs legs, double marketCap, double? sharePrice) => legs.WrittenDownTo(Residual);
}

/// <summary>A fraction of the notional is paid at once, and the bond ends.</summary>
/// <param name="AlsoAtDefault">Whether it is also paid at a default that comes before the trigger.</param>
public sealed record CashConversion(double Residual, bool AlsoAtDefault = false) : Conversion
{
    public override double ValueAtDefault() => AlsoAtDefault ? Residual : 0;

    internal override double Price(CoCoLegs legs, double marketCap, double? sharePrice) =>
        legs.PaidOffAt(Residual, AlsoAtDefault);
}

/// <summary>The notional buys shares at a known price: a stated one, or the share price on the issue date.</summary>
public sealed record SharesAtFixedPrice(double ConversionPrice) : Conversion
{
    internal override double Price(CoCoLegs legs, double marketCap, double? sharePrice)
    {
        Require.That(sharePrice.HasValue, "conversion into shares at a fixed price needs today's share price");
        var sharesInIssue = marketCap / Require.Positive(sharePrice.Value, "the share price");
        return legs.ConvertedInto(1 / Require.Positive(ConversionPrice, "the conversion price") / sharesInIssue);
    }
}

/// <summary>The notional buys shares at their price at the trigger, so they are worth the notional.</summary>
public sealed record SharesAtTriggerPrice : Conversion
{
    internal override double Price(CoCoLegs legs, double marketCap, double? sharePrice) => legs.PaidOffAt(1);
}
