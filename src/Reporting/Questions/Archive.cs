using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Live;
using RiskPipeline.Reporting.Retention;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Questions;

/// <summary>The store as questions see it: its snapshots, and the live market.</summary>
public sealed class Archive(
    Database database, Evaluators evaluators, StepCatalog steps, SnapshotReader snapshots, LiveResults live,
    OutdatedSnapshots outdated)
{
    internal Database Database => database;

    internal StepCatalog Steps => steps;

    internal OutdatedSnapshots Outdated => outdated;

    internal Close? LastClose => database.Read(Close.LastSnapshot);

    internal bool HasSnapshots => LastClose is not null;

    internal LiveView LiveView => live.Read();

    /// <summary>Some figures of a snapshot. It reads only the units that hold them.</summary>
    internal IReadOnlyList<Figure> Figures(Close close, ResultFilter filter) => snapshots.Read(close, filter).Figures;

    internal long Sequence => database.Read(Head.Read).Sequence;

    internal InputReader Reader(AsOf asOf) => evaluators.Reader(asOf);

    internal Evaluator Fresh(AsOf asOf) => evaluators.Fresh(asOf);

    /// <summary>Opens a snapshot. A null date means the last, and a null version the newest.</summary>
    internal ResultSource Snapshot(DateOnly? date, int? version) => Of(snapshots.Find(SnapshotChoice.On(date, version))[0]);

    internal ResultSource Live()
    {
        var market = evaluators.Live() ?? throw new RefusedException("there is no live market yet; store some quotes first");
        List<StoredFigures> Units()
        {
            var units = live.Read().WithTotals.ToList();
            if (units.Count == 0)
            {
                throw new RefusedException("there are no live results: serve keeps them, and close makes a snapshot");
            }

            return units;
        }

        return new(market.AsOf, close: null, () => Reader(market.AsOf), _ => market, Units);
    }

    /// <summary>The live results if a service has kept any, or else the last snapshot. It is null if there is neither.</summary>
    internal ResultSource? Newest() => live.Read().WithTotals.Any() ? Live() : HasSnapshots ? Snapshot(null, null) : null;

    /// <summary>
    /// The snapshot to compare results with: the last of an earlier date or, for the live market, the last of all.
    /// </summary>
    internal ResultSource Before(ResultSource later)
    {
        var last = later.Close is null ? later.AsOf.Date : later.AsOf.Date.AddDays(-1);
        if (database.Read(session => Close.Snapshots(session, to: last)) is [.., var close])
        {
            return Of(close);
        }

        ArchiveLog.RefuseIfArchived(database, last);
        throw new RefusedException($"there is no snapshot before {later} to compare it with", Refusal.NotFound);
    }

    internal ResultSource Of(Close close) =>
        new(close.AsOf, close, () => Reader(close.AsOf), reader => new(steps, reader.Value), () => snapshots.Units(close));
}
