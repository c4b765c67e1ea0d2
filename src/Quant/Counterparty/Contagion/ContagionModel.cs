using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>Trades that are closed out together, and the two parties. The model observes these names and no others.</summary>
/// <param name="Own">Null if we cannot default.</param>
public sealed record ContagionNettingSet(ContagionName Counterparty, ContagionName? Own, IReadOnlyList<CdsPosition> Positions)
{
    /// <summary>Each is part of the exposure until it is due, which must be after today.</summary>
    public IReadOnlyList<KnownAmount> KnownAmounts { get; init; } = [];
}

/// <summary>CVA and DVA of netting sets of CDS under default contagion (Frey and Rösler, 2014).</summary>
/// <param name="SignalStrength">See <see cref="ContagionName.FitSignal"/>.</param>
public sealed record ContagionModel(DiscountCurve Rates, double SignalStrength = 1)
{
    private static HiddenChain Chain => HiddenChain.Standard;

    public Adjustments Adjust(ContagionNettingSet nettingSet, CollateralAgreement agreement, SimulationOptions? options = null) =>
        Evaluate(nettingSet, new([agreement]) { Simulation = options ?? SimulationOptions.Default })[0].Adjustments;

    /// <summary>A result for each agreement of the request.</summary>
    public IReadOnlyList<CounterpartyRisk> Evaluate(ContagionNettingSet nettingSet, ExposureRequest request)
    {
        var firstCall = request.FirstCall(Rates.Today);
        var book = Book(nettingSet, request);
        if (book.Breaks.Count == 0)
        {
            return [.. request.Agreements.Select(_ => CounterpartyRisk.None(0))];
        }

        nettingSet.Counterparty.RequireFitTo(book.Breaks.Max());
        nettingSet.Own?.RequireFitTo(book.Breaks.Max());
        if (firstCall > 0 && firstCall < book.Breaks.Max())
        {
            book = book with { Breaks = [firstCall, .. book.Breaks] };
        }

        return ExposureEngine.Evaluate(ContagionExposure.OfNettingSet(book, request.Simulation), request, Rates.Today);
    }

    /// <summary>The signal's drift in each state: evenly spaced around 0.</summary>
    internal static double[] Signal(double strength) =>
        [.. Enumerable.Range(0, Chain.States).Select(state => strength * (state - (Chain.States - 1) / 2.0) / 2)];

    internal ContagionBook Book(ContagionNettingSet nettingSet, ExposureRequest request)
    {
        var (counterparty, own, positions) = nettingSet;
        var names = positions.Select(position => position.Reference).Append(counterparty).Append(own).ToList();
        Require.That(
            names.Distinct(ReferenceEqualityComparer.Instance).Count() == names.Count,
            "a name appears twice among the parties and the reference names, but the model has no simultaneous defaults");

        var today = Rates.Today;
        Position[] flows = [.. positions.Select(position => position.Flows(Rates))];
        var earned = positions.SelectMany(position => position.EarnedCoupons(today));
        Payment[] known = [.. nettingSet.KnownAmounts.Concat(earned).Select(AsPayment)];
        var maturities = positions.SelectMany(position => position.Trades).Select(cds => today.YearsUntil(cds.Schedule.Maturity));
        var payments = flows.SelectMany(position => position.Payments).Concat(known).Select(payment => payment.Time);
        var signal = Signal(Require.NotNegative(SignalStrength, "the signal strength"));
        var us = own?.AsObligor(Rates) ?? new(StateIntensity.Constant(new double[Chain.States]), LossGivenDefault: 0);
        return new(Chain, signal, Rates, counterparty.AsObligor(Rates), us)
        {
            Positions = flows,
            KnownAmounts = known,
            Breaks = [.. payments.Union(maturities.Where(time => time > 0))],
            Window = request.MarginPeriod,
            EstimatesJumps = request.EstimatesJumps,
        };
    }

    private Payment AsPayment(KnownAmount known) => known.Due > Rates.Today
        ? new(Rates.Today.YearsUntil(known.Due), Require.Finite(known.Amount, "a known amount"))
        : throw new OutOfDomainException($"an amount due on {known.Due.ToIso()} is not after today");
}
