using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Closing;

/// <summary>Once every unit of a close is stored, adds the totals and gives it its version, in one transaction.</summary>
internal sealed class Sealer(Database database, Evaluators evaluators, StepCatalog steps, Messenger messenger, TimeProvider clock)
{
    public const string Queue = "riskpipe-reporting";

    public IEnumerable<Close> Ready() => database.Read(session =>
        Close.UnderWay(session).FindAll(close => close.Build == steps.Build && !DueMarks.AnyDue(session, close.Id, Stage.CloseOnly)));

    public async Task Seal(long run)
    {
        try
        {
            if (Ready().FirstOrDefault(close => close.Id == run) is { } close && Seal(close) is { } version)
            {
                await messenger.Publish(new SnapshotSealed(close.Date, version));
            }
        }
        catch (UnavailableException)
        {
            // The close stays under way, and is prompted again.
        }
    }

    private int? Seal(Close close)
    {
        var figures = database.Read(session => Outcomes.Figures(session, close.Id)).SelectMany(unit => unit.Figures);
        var totals = Totals.Evaluate(evaluators.Of(close), figures);
        return database.Write(SequenceLock.Exclusive, session =>
        {
            var version = (int)session.Number($"select max(version) from closes where date = {close.Date}") + 1;
            var sealedAt = clock.GetUtcNow().UtcDateTime;
            if (session.Execute(
                $"update closes set version = {version}, sealed_at = {sealedAt} where id = {close.Id} and version is null") == 0)
            {
                return (int?)null;
            }

            Outcomes.Replace(session, close.Id, close.Cut, [totals]);

            // Without its units, a worker that is late can store nothing more in this run.
            session.Execute($"delete from units where run = {close.Id}");
            return version;
        });
    }
}
