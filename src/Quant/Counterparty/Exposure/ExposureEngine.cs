using System.Numerics.Tensors;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Simulates a netting set once, under any model of credit, and gathers all that is asked for.</summary>
internal static class ExposureEngine
{
    /// <summary>A result for each agreement of the request, all from the same paths.</summary>
    public static CounterpartyRisk[] Evaluate(ExposureCase @case)
    {
        foreach (var agreement in @case.Request.Agreements)
        {
            agreement.Validate();
        }

        var request = @case.Request;
        if (!request.HasDatedProfiles)
        {
            return Tabulate(@case) is { } model
                ? Evaluate(model)
                : [.. request.Agreements.Select(_ => CounterpartyRisk.None(@case.Portfolio.Trades.Count))];
        }

        // Chosen dates need a grid of their own. Only the profiles take it, so that asking for a date changes no other figure.
        var risks = Evaluate(@case with { Request = request with { Detail = request.Detail & ~ExposureDetail.Profiles } });
        if (Tabulate(@case) is not { } dated)
        {
            return risks;
        }

        List<ProfileTally> profiles = [.. dated.Accounts.Select(account => new ProfileTally(dated, account))];
        Simulate(dated, adjustments: null, profiles);
        return [.. profiles.Zip(risks, (profile, risk) => profile.Complete(risk))];
    }

    /// <summary>A case on its own time grid, or null if nothing is left to pay.</summary>
    public static ExposureModel? Tabulate(ExposureCase @case) =>
        @case.Breaks() is [_, ..] breaks ? new(@case, new(breaks, @case.Request.Simulation.StepsPerYear)) : null;

    public static CounterpartyRisk[] Evaluate(ExposureModel model)
    {
        var detail = model.Case.Request.Detail;
        var unilateral = detail.HasFlag(ExposureDetail.Unilateral) ? AdjustmentKinds.Unilateral : [];
        var adjustments =
            new AdjustmentTally(model, [.. AdjustmentKinds.Bilateral, .. unilateral, .. model.Case.Request.Costs.Adjustments]);
        List<IDetailTally> Details(CollateralAccount account) =>
        [
            .. detail.HasFlag(ExposureDetail.Profiles) ? [new ProfileTally(model, account)] : (IDetailTally[])[],
            .. detail.HasFlag(ExposureDetail.LossDistribution) ? [new LossDistributionTally(account)] : (IDetailTally[])[],
            .. detail.HasFlag(ExposureDetail.Allocation) ? [new AllocationTally(model, account)] : (IDetailTally[])[],
        ];

        var details = model.Accounts.Select(Details).ToList();
        Simulate(model, adjustments, [.. details.SelectMany(tallies => tallies)]);
        return
        [
            .. details.Select(
                (tallies, account) => tallies.Aggregate(adjustments.Risk(account), (risk, tally) => tally.Complete(risk))),
        ];
    }

    /// <summary>Runs every batch of paths through time, and hands each step to the tallies.</summary>
    public static void Simulate(ExposureModel model, AdjustmentTally? adjustments, IReadOnlyList<IPathTally> details)
    {
        var options = model.Case.Request.Simulation;
        var allocates = details.Any(tally => tally is AllocationTally);

        // Details are summed in the order of the batches, so they take one thread.
        ForEach(options.Batches, model, details.Count > 0 ? 1 : options.Threads, (index, batch) =>
        {
            batch.Start(index, allocates ? ParameterRoles.Trades : ParameterRoles.None);
            for (var step = 0; step < model.Grid.Steps; step++)
            {
                var state = model.Advance(batch, step, isRecording: allocates);
                adjustments?.Add(state);
                foreach (var tally in details)
                {
                    tally.Add(state);
                }
            }
        });
    }

    /// <summary>Shares some independent tasks among threads, each of which has its own working memory.</summary>
    public static void ForEach(int tasks, ExposureModel model, int threads, Action<int, PathBatch> run)
    {
        var options = model.Case.Request.Simulation;
        void Work(int thread)
        {
            using var batch = new PathBatch(model.Grid, options.PathsPerBatch, options.Seed);
            for (var task = thread; task < tasks; task += threads)
            {
                run(task, batch);
            }
        }

        if (threads == 1)
        {
            Work(0);
        }
        else
        {
            Parallel.For(0, Math.Min(threads, tasks), Work);
        }
    }

    /// <summary>Adds a vector of one row to a running sum for each path.</summary>
    internal static void AddTo(this PathVector vector, Span<double> sums)
    {
        if (!vector.IsZero)
        {
            TensorPrimitives.Add(sums, vector.Numbers, sums);
        }
    }
}

/// <summary>Gathers something from the paths as the time steps go by.</summary>
internal interface IPathTally
{
    void Add(ExposureState state);
}

/// <summary>Gathers one detail of the result under one agreement.</summary>
internal interface IDetailTally : IPathTally
{
    /// <summary>A result that has its adjustments, with this detail added.</summary>
    CounterpartyRisk Complete(CounterpartyRisk risk);
}
