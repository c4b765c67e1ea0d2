using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Costs;

/// <summary>What funding, collateral, initial margin and capital cost in each time step.</summary>
internal sealed class RunningCosts
{
    private const int Borrowing = 0;
    private const int Lending = 1;
    private const int OnCollateral = 2;

    // For each step, this holds the integrals of the three spreads over it.
    private readonly ParameterTable _spreads;
    private readonly CapitalPaths? _capital;

    public RunningCosts(RunningCostTerms terms, Tabulation tabulation)
    {
        double[] Spreads(double from, double to) =>
        [
            terms.Funding is null ? 0 : FundingSpreads.Accrued(terms.Funding.Borrowing, from, to),
            terms.Funding is null ? 0 : FundingSpreads.Accrued(terms.Funding.Lending, from, to),
            (terms.CollateralSpread ?? 0) * (to - from),
        ];

        var edges = tabulation.Grid.Edges;
        _spreads = tabulation.Parameters.Add(
            ParameterRoles.Model, [[.. edges.Zip(edges.Skip(1), Spreads).SelectMany(spreads => spreads)]], OnCollateral + 1);
        _capital = terms.Capital is null ? null : new(terms.Capital, tabulation);
    }

    /// <summary>What we must fund: the value, less the collateral that we may use. If negative, we have cash to lend.</summary>
    public static PathVector FundingNeed(CollateralAgreement agreement, PathVector value, PathVector balance) =>
        agreement.Rehypothecation ? value - balance : value + Positive(-balance);

    /// <summary>The initial margin that we must fund, on the trades or on their hedge.</summary>
    public static PathVector FundedMargin(ExposureState state, CollateralAccount account) =>
        account.Agreement.DynamicMargin is { IsOnHedge: true }
            ? state.InitialMargins(account).Modelled
            : state.InitialMargins(account).Posted;

    /// <summary>The capital on each path. It is known only if the terms ask for its cost.</summary>
    public PathVector Capital(ExposureState state, CollateralAccount account) =>
        _capital!.Capital(state.Step, state.ExposureAtDefault(account));

    /// <summary>The exposure at default on each path, on average over the balances that we may hold.</summary>
    public PathVector ExposureAtDefault(ExposureState state, CollateralAccount account) => state.MeanOverBalances(
        account,
        balance => _capital!.Exposure(state.Step, state.Value - balance, state.InitialMargins(account).Held, account.Agreement));

    /// <summary>One step's part of a running cost other than FVA on each path, before discounting.</summary>
    public PathVector Accrual(Adjustment adjustment, ExposureState state, CollateralAccount account)
    {
        PathVector Spread(int column) => state.Tape.Read(_spreads[state.Step][column]);
        PathVector Need(PathVector balance) => FundingNeed(account.Agreement, state.Value, balance);
        PathVector MeanOverBalances(Func<PathVector, PathVector> figure) => state.MeanOverBalances(account, figure);

        var alive = state.Survival;
        return adjustment switch
        {
            Adjustment.Fca => alive * Spread(Borrowing) * MeanOverBalances(balance => Positive(Need(balance))),
            Adjustment.Fba => alive * Spread(Lending) * MeanOverBalances(balance => Positive(-Need(balance))),

            // It corrects the discounting of the default-free value, so like that value it does not end at a default.
            Adjustment.Colva => alive / state.SurvivalProbability * Spread(OnCollateral) * MeanOverBalances(balance => balance),
            Adjustment.Mva => alive * Spread(Borrowing) * FundedMargin(state, account),
            Adjustment.Kva => alive * _capital!.Cost(state.Step, state.ExposureAtDefault(account)),
            _ => throw new ArgumentOutOfRangeException(nameof(adjustment)),
        };
    }
}
