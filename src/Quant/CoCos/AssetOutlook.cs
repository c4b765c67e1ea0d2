using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// Conversion when the assets first fall to a level above the default barrier (Rösler 2015, section 5.3), in closed form.
/// </summary>
public sealed class AssetOutlook : ConversionOutlook
{
    private const double Quarter = 0.25;

    private readonly double _trigger;
    private readonly Masses _above;
    private readonly Masses _law;

    private AssetOutlook(NoisyFirm bank, double trigger, double horizon, bool knownAbove)
        : base(bank, horizon)
    {
        _trigger = Require.Positive(trigger, "the log of the trigger's asset level over the default barrier");
        var law = bank.Law.On(Mesh.For(bank.Firm, Quarter, trigger));
        _above = law.Above(trigger);
        Require.That(
            !knownAbove || _above.Total > 1e-12,
            "the fitted assets lie below the asset trigger, although the last capital ratio is above it: "
            + "check the balance sheet and the capital ratio's intercept and slope");
        (_above, _law) = knownAbove ? (_above.Normalised(), _above.Normalised()) : (_above, law);
    }

    public override double ConversionProbability => 1 - Unconverted(Horizon);

    /// <summary>The outlook of a bond that is known not to have triggered: the law is conditioned on that.</summary>
    /// <param name="trigger">The distance to default, ln(V/K), that triggers.</param>
    public static AssetOutlook NotYetTriggered(NoisyFirm bank, double trigger, double horizon) =>
        new(bank, trigger, horizon, knownAbove: true);

    /// <summary>The outlook in which the part of the law that lies below the trigger converts at once.</summary>
    public static AssetOutlook Unconditional(NoisyFirm bank, double trigger, double horizon) =>
        new(bank, trigger, horizon, knownAbove: false);

    public override double Unconverted(double time) => FromTrigger(Bank.Firm.Motion.By(time).Survival);

    internal override double Survival(double time) => _law.Integrate(Bank.Firm.Motion.By(time).Survival);

    internal override IEnumerable<(double Time, double Value)> PaymentAtConversion()
    {
        yield return (0, _law.Total - _above.Total);
        var (steps, before) = ((int)Math.Ceiling(Horizon / Quarter), 0.0);
        for (var step = 1; step <= steps; step++)
        {
            var until = PaymentAtPassage(Horizon * step / steps);
            yield return (Horizon * (step - 0.5) / steps, until - before);
            before = until;
        }
    }

    internal override double EquityAtConversion()
    {
        var firm = Bank.Firm;
        var value = _law.Integrate(x => x <= _trigger ? firm.Equity(x) : 0) + firm.Equity(_trigger) * PaymentAtPassage(Horizon);

        // Conditioning must not change today's share price, or shares could be worth more at the trigger than they are now.
        return value * Bank.Equity / _law.Integrate(firm.Equity);
    }

    private double PaymentAtPassage(double time) => FromTrigger(Bank.Firm.Motion.By(time, Bank.Firm.Rate).Payment);

    private double FromTrigger(Func<double, double> ofDistance) => _above.Integrate(x => ofDistance(x - _trigger));
}
