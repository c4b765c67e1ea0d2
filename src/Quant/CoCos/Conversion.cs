namespace RiskPipeline.Quant.CoCos;

/// <summary>What the holder of a CoCo gets when it triggers. Accrued interest is lost.</summary>
internal abstract record Conversion
{
    /// <summary>The fraction of the notional that goes on paying coupons afterwards.</summary>
    internal virtual double Remaining => 0;

    /// <summary>What a unit of notional turns into on the day of a conversion, in cash or shares.</summary>
    /// <param name="sharePrice">Reads that day's share price. Only the conversions that need it call it.</param>
    public virtual double Proceeds(Func<double> sharePrice) => 0;

    /// <summary>The bond's dirty price per unit of notional.</summary>
    internal abstract double Price(CoCoLegs legs, CoCoMarket market);

    /// <summary>The distances to default at which the proceeds have a kink.</summary>
    internal virtual IReadOnlyList<double> Kinks(CoCoMarket market) => [];
}

/// <summary>The notional is permanently written down to a fraction, which stays a bond of the bank with no recovery.</summary>
internal sealed record WriteDown(double Residual) : Conversion
{
    internal override double Remaining => Require.Fraction(Residual, "the residual");

    internal override double Price(CoCoLegs legs, CoCoMarket market) => legs.WrittenDownTo(Residual);
}

/// <summary>
/// Each breach writes down just enough to restore the trigger ratio. The total loss is then the deepest shortfall so far, so the
/// bond is an even strip of full write-downs whose triggers run from the stated one down by the depth.
/// </summary>
/// <param name="Depth">How much the capital ratio gains if this bond, and all that rank with it, are written off.</param>
internal sealed record PartialWriteDown(double Depth) : Conversion
{
    public double Depth { get; } = Require.Positive(Depth, "the capital that a write-down can free");

    internal override double Price(CoCoLegs legs, CoCoMarket market) => legs.WrittenDownTo(0);
}

/// <summary>A fraction of the notional is paid at once, and the bond ends.</summary>
/// <param name="AlsoAtDefault">Whether it is also paid at a default that comes before the trigger.</param>
internal sealed record CashConversion(double Residual, bool AlsoAtDefault = false) : Conversion
{
    public override double Proceeds(Func<double> sharePrice) => Residual;

    internal override double Price(CoCoLegs legs, CoCoMarket market) => legs.PaidOffAt(Residual, AlsoAtDefault);
}

/// <summary>The notional buys shares at a known price: a stated one, or the share price on the issue date.</summary>
internal sealed record SharesAtFixedPrice(double ConversionPrice) : Conversion
{
    public override double Proceeds(Func<double> sharePrice) => sharePrice() / ConversionPrice;

    internal override double Price(CoCoLegs legs, CoCoMarket market) =>
        legs.ConvertedInto(1 / market.EquityAt(Require.Positive(ConversionPrice, "the conversion price")));
}

/// <summary>The notional buys shares at their price at the trigger, or at a floor if that is higher.</summary>
internal sealed record SharesAtTriggerPrice(double? Floor = null) : Conversion
{
    public override double Proceeds(Func<double> sharePrice) => Floor is { } floor ? Math.Min(sharePrice() / floor, 1) : 1;

    internal override double Price(CoCoLegs legs, CoCoMarket market) =>
        EquityAtFloor(market) is { } equity ? legs.ConvertedAtParUpTo(1 / equity) : legs.PaidOffAt(1);

    internal override IReadOnlyList<double> Kinks(CoCoMarket market) =>
        EquityAtFloor(market) is { } equity ? [market.Bank.Firm.DistanceAt(equity)] : [];

    private double? EquityAtFloor(CoCoMarket market) =>
        Floor is { } floor ? market.EquityAt(Require.Positive(floor, "the floor of the conversion price")) : null;
}
