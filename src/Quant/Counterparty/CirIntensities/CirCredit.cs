using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using static System.FormattableString;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>A name with a CIR++ intensity, whose default trigger may load on a common factor.</summary>
/// <param name="Id">Names it in errors, and seeds its random numbers.</param>
/// <param name="AssetCorrelation">The squared loading: two such names' triggers have this correlation.</param>
internal sealed record FactorName(string Id, CopulaName Credit, double AssetCorrelation)
{
    public double AssetCorrelation { get; } = AssetCorrelation is >= 0 and <= TriggerCopula.MaxCorrelation
        ? AssetCorrelation
        : throw new OutOfDomainException(
            Invariant($"the copula model needs an asset correlation from 0 to 99%, but {Id}'s is {AssetCorrelation:0.##%}"));

    public double Loading { get; } = Math.Sqrt(AssetCorrelation);

    public double Residual { get; } = Math.Sqrt(1 - AssetCorrelation);
}

/// <summary>
/// Each name defaults when the integral of its CIR++ intensity reaches its trigger. In the copula model (Capponi, 2009, chapter
/// 6) a one-factor Gaussian copula joins the triggers. In the intensity model (Kolman, 2017, III.2.2) they are independent, and
/// names are linked only by their Brownian motions.
/// </summary>
internal sealed record CirCredit(IReadOnlyDictionary<string, FactorName> Names, bool HasCopula) : CreditModel
{
    public override double LossGivenDefault(string name) => Names[name].Credit.LossGivenDefault;

    public override ICreditPaths Tabulate(CreditBook book, CorrelatedFactors correlated, Tabulation tabulation) =>
        new CirPaths(this, book, correlated, tabulation);
}
