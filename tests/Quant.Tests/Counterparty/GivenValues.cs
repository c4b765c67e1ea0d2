using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Tests.Counterparty;

/// <summary>The inputs of a margin call, stated by a test instead of simulated.</summary>
internal sealed record GivenValues(PathBatch Batch, int Step, PathVector Value) : IMarginCallInputs
{
    public PathVector MarginPeriodMove => PathVector.Zero;

    public PathVector MarginPeriodVariance => PathVector.Zero;

    public Dictionary<Party, (CloseOutDistribution CloseOut, double LossGivenDefault)> Defaults { get; } = [];

    public CloseOutDistribution? AtDefaultOf(Party party, bool isEstimated) => Defaults[party].CloseOut;

    public PathVector LossGivenDefault(Party party) => Batch.Tape.Constant(Defaults[party].LossGivenDefault);
}
