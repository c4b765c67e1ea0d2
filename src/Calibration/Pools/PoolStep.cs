using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Pools;

/// <summary>
/// An index's members on their own curves, before any adjustment. It only gathers other fits, so it is not stored.
/// </summary>
internal sealed class PoolStep() : Step<CreditPool>("pool", Stage.SlowCalibration)
{
    protected override CreditPool Run(string subject, IInputs inputs)
    {
        var members = new CreditIndex(subject, inputs).Members();
        if (members.Count == 0)
        {
            throw new UnusableInputException($"{subject} has no members in the indices table");
        }

        return new(
            [.. from member in members where member.Default is null select new PoolMember(member.Name, member.Weight, inputs.Need<CreditCurve>(member.Name))],
            [.. from member in members where member.Default is not null select new DefaultedMember(member.Name, member.Weight, member.Default!.Recovery)]);
    }
}
