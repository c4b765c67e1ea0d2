using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Valuation.Counterparty.Contagion;
using RiskPipeline.Valuation.Counterparty.Costs;
using RiskPipeline.Valuation.Counterparty.Steps;
using RiskPipeline.Valuation.Counterparty.WhatIf;
using RiskPipeline.Valuation.Risk;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>Registers the steps that value netting sets.</summary>
internal static class NettingSetServices
{
    /// <summary>
    /// Registers the steps and columns of netting sets, for whichever <see cref="NettingSetModel"/>s are registered.
    /// </summary>
    public static IServiceCollection AddNettingSets(this IServiceCollection services) => services
        .AddSingleton<NettingSetValuer>()
        .AddSingleton(provider => CollateralColumns.With(provider.GetRequiredService<NettingSetValuer>().ModelColumn))
        .AddSingleton<IProposalValuer, ProposalValuer>()
        .AddStep<CreditIndependentTradesStep>()
        .AddStep<NettingSetCaseStep>()
        .AddStep<CollateralBalanceStep>()
        .AddStep<ContagionJumpStep>()
        .AddStep<OfficialRiskStep>()
        .AddStep<NettingSetStep>()
        .AddStep<NettingSetRiskStep>()
        .AddStep<ExposureStep>()
        .AddStep<NettedFundingStep>()
        .AddStep<ModelRiskStep>();
}
