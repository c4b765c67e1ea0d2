namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>
/// The counterparty risk of a netting set under one collateral agreement. A detail that was not asked for is empty.
/// </summary>
public sealed record CounterpartyRisk(Adjustments Adjustments)
{
    /// <summary>
    /// The exposure on the dates of the request, and at the peak of each measure. No two points are on one day.
    /// </summary>
    public IReadOnlyList<ProfilePoint> Profile { get; init; } = [];

    /// <summary>CVA as if we could not default, and DVA as if the counterparty could not, under the same collateral.</summary>
    public Adjustments? Unilateral { get; init; }

    /// <summary>
    /// Each trade's Euler contribution, in the order given. They add up to the adjustments, and a hedge's is negative.
    /// </summary>
    public IReadOnlyList<(double Cva, double Dva)> Allocation { get; init; } = [];

    /// <summary>Quantiles of our discounted loss, given that the counterparty is the first to default.</summary>
    public IReadOnlyList<(double Probability, double Loss)> LossQuantiles { get; init; } = [];

    /// <summary>Each adjustment that was asked for.</summary>
    internal IReadOnlyDictionary<Adjustment, Estimate> Estimates { get; init; } = new Dictionary<Adjustment, Estimate>
    {
        [Adjustment.Cva] = new(Adjustments.Cva, Adjustments.CvaError),
        [Adjustment.Dva] = new(Adjustments.Dva, Adjustments.DvaError),
    };

    /// <summary>CVA less DVA.</summary>
    internal Estimate Bilateral { get; init; } = new(Adjustments.Bccva, Adjustments.BccvaError);

    /// <summary>CVA + FCA + ColVA + MVA + KVA, less the larger of DVA and FBA.</summary>
    internal Estimate Total { get; init; } = new(Adjustments.Bccva, Adjustments.BccvaError);

    /// <summary>Each trade's Euler contribution to the running costs that have one, in the order given.</summary>
    internal IReadOnlyDictionary<Adjustment, double[]> AllocatedCosts { get; init; } = new Dictionary<Adjustment, double[]>();

    /// <summary>Today's dynamic initial margin before any scaling, or 0 if the margin is not dynamic.</summary>
    internal double ModelledMargin { get; init; }

    /// <summary>The paths' samples of each adjustment, from which its gradient starts. It is null without a simulation.</summary>
    internal IReadOnlyDictionary<Adjustment, ControlledMean>? Samples { get; init; }

    /// <summary>One adjustment. A netting set that is not simulated has no running costs.</summary>
    internal Estimate this[Adjustment adjustment] => Estimates.GetValueOrDefault(adjustment, Estimate.Zero);

    /// <summary>The change in the adjustments from a result on the same paths, with the standard errors of that change.</summary>
    public Adjustments Less(CounterpartyRisk before) => Adjustments.Of(
        this[Adjustment.Cva].Less(before[Adjustment.Cva]),
        this[Adjustment.Dva].Less(before[Adjustment.Dva]),
        Bilateral.Less(before.Bilateral));

    /// <summary>The risk of trades that have nothing left to pay.</summary>
    internal static CounterpartyRisk None(int trades) =>
        new(Adjustments.Zero) { Unilateral = Adjustments.Zero, Allocation = new (double, double)[trades] };
}

/// <summary>Exposure to a close-out that starts at one time. Either view is null if it cannot happen.</summary>
/// <param name="Time">The time in years from today.</param>
/// <param name="Plain">The exposure given that both parties are alive.</param>
/// <param name="GivenDefault">The exposure given that the counterparty defaults just then.</param>
public sealed record ProfilePoint(double Time, ExposureLevels? Plain, ExposureLevels? GivenDefault)
{
    /// <summary>The number of days from today.</summary>
    public int Day => (int)Math.Round(365 * Time);

    /// <summary>The mean of the dynamic initial margin that we fund, given that both parties are alive.</summary>
    public double? InitialMargin { get; init; }

    /// <summary>The mean of the capital, given that both parties are alive. It is null unless its cost is asked for.</summary>
    public double? Capital { get; init; }
}

/// <summary>
/// What is owed at the close-out beyond collateral and initial margin, with collateral posted in excess if that is at risk.
/// It is undiscounted, and never negative.
/// </summary>
/// <param name="Positive">The expected positive exposure: the mean of what they owe us.</param>
/// <param name="Negative">The expected negative exposure: the mean of what we owe them.</param>
/// <param name="Potential">The potential future exposure: the 95% quantile of what they owe us.</param>
public sealed record ExposureLevels(double Positive, double Negative, double Potential);
