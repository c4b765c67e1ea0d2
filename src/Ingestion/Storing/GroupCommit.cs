using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Hosting;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>Commits together all the quotes that came while the last commit ran. It never waits for more.</summary>
public sealed class GroupCommit(Intake intake, ILogger<GroupCommit> log) : BackgroundLoop(Timeout.InfiniteTimeSpan, log)
{
    private const int MaximumQuotesPerCommit = 100_000;

    private readonly ConcurrentQueue<Request> _waiting = new();

    public async Task<Receipt> Submit(Submission submission) => (await Submit([submission]))[0];

    /// <summary>Completes once all the submissions are committed, in their order, or fails with none stored.</summary>
    public Task<Receipt[]> Submit(IReadOnlyList<Submission> submissions)
    {
        var request = new Request(submissions, Activity.Current?.Context ?? default);
        if (Intake.IsLong(submissions))
        {
            // A long file is checked on a thread of its own, so that ticks are committed meanwhile.
            _ = Task.Run(() => Store([request]));
        }
        else
        {
            _waiting.Enqueue(request);
            Wake();
        }

        return request.Completion.Task;
    }

    protected override Task RunOnce(CancellationToken stopping)
    {
        while (_waiting.TryDequeue(out var first))
        {
            // Book rows go alone, since within one batch corrections are applied before amendments.
            List<Request> group = [first];
            var quoteCount = first.QuoteCount;
            while (!first.HasRows && quoteCount < MaximumQuotesPerCommit && _waiting.TryPeek(out var next) && !next.HasRows)
            {
                _waiting.TryDequeue(out _);
                group.Add(next);
                quoteCount += next.QuoteCount;
            }

            Store(group);
        }

        return Task.CompletedTask;
    }

    private void Store(List<Request> group)
    {
        var links = group.Skip(1).Select(request => new ActivityLink(request.Trace));
        using var span = Telemetry.Traces.StartActivity("store inputs", ActivityKind.Internal, group[0].Trace, links: links);
        try
        {
            List<Submission> submissions = [.. group.SelectMany(request => request.Submissions)];
            var receipts = new Queue<Receipt>(intake.Accept(submissions, isFromAFeed: true).Receipts);
            group.ForEach(request => request.Completion.SetResult([.. request.Submissions.Select(_ => receipts.Dequeue())]));
        }
        catch (Exception error) when (group.Count == 1 || error is UnavailableException)
        {
            group.ForEach(request => request.Completion.SetException(error));
        }
        catch
        {
            // Each request is retried alone, so that one sender's error does not fail the others.
            group.ForEach(request => Store([request]));
        }
    }

    private sealed record Request(IReadOnlyList<Submission> Submissions, ActivityContext Trace)
    {
        public TaskCompletionSource<Receipt[]> Completion { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool HasRows => Submissions.Any(submission => submission.Rows.Count > 0);

        public int QuoteCount => Submissions.Sum(submission => submission.Quotes.Count);
    }
}
