using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Controls;

namespace RiskPipeline.Valuation.Counterparty.WhatIf;

/// <summary>Computes what proposed trades or collateral terms would do to a netting set's value and adjustments.</summary>
internal sealed class ProposalValuer(NettingSetValuer valuer) : IProposalValuer
{
    public string ModelOf(NettingSet row) => valuer.ModelOf(row).Name;

    public ProposalEffect Compare(NettedBook? before, NettedBook after, IInputs inputs)
    {
        // Trades are discounted by the stored row, so a proposal of another currency would be priced on the wrong curves.
        if (after.Row.CollateralCurrency != before?.Row.CollateralCurrency)
        {
            throw new UnusableInputException($"import {after.Row.Id}'s row to change its collateral_currency, and ask again");
        }

        // Each side holds the other's trades with zero notional, so both observe the same names on the same dates.
        var stored = before?.Trades.ToHashSet() ?? [];
        List<Trade> trades = [.. stored.Union(after.Trades).OrderBy(trade => trade.Id, Names.Comparer)];
        var (both, markReads) = inputs.Trace(market => valuer.Net(after.Row, trades, market));
        var proposed = after.Trades.Where(trade => !stored.Contains(trade)).ToList();
        RequireCarried(proposed, both, inputs);
        var newNames = proposed.Where(trade => valuer.ProductOf(trade).NameCanDefault).Select(trade => trade.Name)
            .Except(stored.Select(trade => trade.Name), Names.Comparer);
        if (stored.Count > 0 && newNames.Any())
        {
            inputs.Note(Status.Ok, "both sides observe the proposed trades' names, so 'before' may differ from the live figure");
        }
        else if (stored.Count > 0 && !both.RateModels.Matches(valuer.RateModelsOf(stored, inputs.Date)))
        {
            inputs.Note(Status.Ok, "both sides fit rates to the proposed trades, so 'before' may differ from the live figure");
        }

        var detail = inputs.Read(RiskLimit.All).Any(IsOnProfile) ? ExposureDetail.Profiles : ExposureDetail.None;
        var tables = new TableCache();
        ProposalSide Valued(NettingSetCase set) => new(valuer, set, detail, markReads, tables, inputs);
        var was = Valued(Side(before, both, inputs));
        var proposedSet = Side(after, both, inputs);
        var now = Valued(proposedSet with { ProposedAgreement = was.WithSameScale(proposedSet.Agreement) });
        if (new ReferenceName(after.Row.Counterparty, inputs).Default() is not null)
        {
            return new([.. ValueChanges(was, now)], PricedTerms.Of(proposed, proposedSet));
        }

        Change[] changes =
        [
            .. ValueChanges(was, now),
            .. Change.Between(before is null ? [] : was.Margins(), now.Margins()),
            .. Change.Between(was.Capital(), now.Capital()),
            .. ProposalHedges.Of(was, now, inputs),
        ];
        var annuity = both.Trades.Where(netted => proposed.Contains(netted.Trade))
            .Sum(netted => RunningAnnuity.Of(netted, valuer.ProductOf(netted.Trade), both, inputs));
        return new(changes, PricedTerms.Of(proposed, proposedSet))
        {
            Annuity = annuity > 0 ? annuity : null,
            Profiles = [.. Change.Between(was.Profiles(), now.Profiles())],
        };
    }

    public IReadOnlyList<SurfacePoint> Surface(NettedBook set, SurfaceGrid grid, IInputs inputs) =>
        new CollateralSurface(valuer.Net(set.Row, set.Trades, inputs), valuer.ModelOf(set.Row), inputs).Over(grid);

    private static bool IsOnProfile(RiskLimit limit) => limit.Scope == Scope.NettingSet
        && limit.Measure.Replace(Measure.GivenDefault, "")
            is Measure.PositiveExposure or Measure.NegativeExposure or Measure.PotentialExposure;

    /// <summary>One side of the comparison, which has no trades of its own if it is null.</summary>
    /// <param name="both">The trades of both sides together.</param>
    private static NettingSetCase Side(NettedBook? side, NettingSetCase both, IInputs inputs)
    {
        var own = side?.Trades.ToHashSet() ?? [];
        var row = side is null ? both.Row : ReportedCollateral.AppliedTo(side.Row, inputs);
        return (both with { Row = row }).Without(trade => !own.Contains(trade));
    }

    private static IEnumerable<Change> ValueChanges(ProposalSide before, ProposalSide after)
    {
        var was = before.Values().ToDictionary(value => value.Figure.Measure);
        var now = after.Values().ToDictionary(value => value.Figure.Measure);
        return
            from change in Change.Between(was.Values.Select(value => value.Figure), now.Values.Select(value => value.Figure))
            let earlier = was.GetValueOrDefault(change.After.Measure).Estimate ?? Estimate.Zero
            select change with { StdError = now.GetValueOrDefault(change.After.Measure).Estimate?.Less(earlier).StdError };
    }

    /// <summary>
    /// Fails unless the model carries every proposed trade, since one that was left out would seem to cost nothing.
    /// </summary>
    private void RequireCarried(IEnumerable<Trade> proposed, NettingSetCase both, IInputs inputs)
    {
        var netted = both.Trades.ToDictionary(nettedTrade => nettedTrade.Trade);
        foreach (var trade in proposed)
        {
            string? unsupportedReason = null;
            if (netted.TryGetValue(trade, out var marked))
            {
                unsupportedReason = valuer.ModelOf(both.Row).WhyNotCarried(marked, both);
            }
            else if (trade.Status == TradeStatus.Live)
            {
                unsupportedReason = WhyNotMarked(trade, both.Row, inputs);
            }

            // One trade that cannot be valued fails the whole proposal.
            if (unsupportedReason is not null)
            {
                throw new UnusableInputException($"the proposed trade {trade.Id} cannot be valued: {unsupportedReason}");
            }
        }
    }

    /// <summary>Finds out why a live trade is missing from the netting set, by valuing it alone.</summary>
    private string WhyNotMarked(Trade trade, NettingSet row, IInputs inputs) =>
        inputs.Attempt(trade.Id, attempt => valuer.Net(row, [trade], attempt)).Caveats.Reason() ?? "it has nothing left to pay";
}
