using System.Globalization;
using System.Text.Json;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Reference.Tests.Harness;

namespace RiskPipeline.Reference.Tests.Tranches;

/// <summary>The pool and the quarterly schedule of a case. Cases are undated, so any day serves as today.</summary>
internal sealed class TrancheCase
{
    private static readonly DateOnly Today = new(2013, 6, 28);

    private TrancheCase(JsonElement terms, double[] hazards, double[] recoveries, double[] notionals)
    {
        var total = notionals.Sum();
        var defaulted = terms.Optional("defaultedRecoveries")?.Numbers() ?? [];
        var members = hazards.Select((hazard, i) => new PoolMember(
            i.ToString(CultureInfo.InvariantCulture), notionals[i] / total, CreditCurve.Flat(Today, hazard, recoveries[i])));
        var pool = new CreditPool(
            members.Skip(defaulted.Length),
            members.Zip(defaulted, (member, recovery) => new DefaultedMember(member.Name, member.Weight, recovery)));
        Model = new(pool) { RecoveriesWriteDown = terms.Optional("amortise")?.GetBoolean() ?? false };
        Schedule = TrancheSchedule.Quarterly(
            terms.Number("maturity"),
            DiscountCurve.Flat(Today, terms.Number("rate")),
            terms.Optional("accrualFactor")?.GetDouble() ?? 1);
    }

    public TrancheModel Model { get; }

    public TrancheSchedule Schedule { get; }

    public ImpliedCorrelation Implied => new(Model, Schedule);

    public static TrancheCase Mixed(JsonElement pool) =>
        new(pool, pool.Numbers("hazards"), pool.Numbers("recoveries"), pool.Numbers("notionals"));

    public static TrancheCase Homogeneous(JsonElement deal)
    {
        double[] ForAll(double value) => [.. Enumerable.Repeat(value, (int)deal.Number("names"))];
        var hazard = deal.Optional("hazard")?.GetDouble() ?? deal.Number("indexSpread") / (1 - deal.Number("recovery"));
        return new(deal, ForAll(hazard), ForAll(deal.Number("recovery")), ForAll(1));
    }

    /// <summary>The tranche whose strikes, in percent, a value's name starts with.</summary>
    public static Tranche Named(NameParts name) => new(name.Number(0) / 100, name.Number(1) / 100);
}
