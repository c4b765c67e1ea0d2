using Microsoft.EntityFrameworkCore;
using RiskPipeline.Reporting.Explain;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Controls;

/// <summary>Values the corrections that have come since a snapshot, without making a new version.</summary>
internal static class PendingEffects
{
    // A smaller change is rounding, and is not listed.
    private const double Cent = 0.005;

    /// <summary>A snapshot's date as it would be closed now.</summary>
    public static ResultSource Corrected(Archive archive, Close snapshot)
    {
        var asOf = snapshot.AsOf with { Sequence = archive.Sequence };
        return new(asOf, close: null, () => archive.Reader(asOf), reader => new(archive.Steps, reader.Value), () => []);
    }

    /// <summary>The values that the corrections change, and always those of the whole book.</summary>
    public static List<ValueChange> Of(Archive archive, ResultSource snapshot, ResultSource corrected, ParallelOptions threads)
    {
        // A snapshot of another build is valued again, so that a change of model does not pass for a correction.
        var currency = snapshot.Market.Inputs.ReportingCurrency();
        var before = snapshot.Close!.Build == archive.Steps.Build
            ? new Ledger(snapshot.Units.SelectMany(unit => unit.Figures), snapshot.Market.Inputs, currency)
            : ValueChange.Revalue(snapshot.Market, currency, threads);
        return ValueChange.Between(before, ValueChange.Revalue(corrected.Market, currency, threads), currency).FindAll(change =>
            change.Difference is { Scope: Scope.Book, Id: Shared.Book.Trade.WholeBook, Measure: Measure.Pv }
            || change.Before is null != change.After is null
            || Math.Abs(change.Difference.Value ?? 0) >= Cent);
    }

    /// <summary>Stores the effects for the view <c>pending_corrections</c>, unless those of a later batch are there.</summary>
    public static void Store(Database database, Close snapshot, long sequence, List<ValueChange> changes) =>
        database.Write(SequenceLock.None, session =>
        {
            snapshot.Lock(session);
            if (StoredSequence(session, snapshot) > sequence)
            {
                return false;
            }

            session.Tables.PendingEffects.Where(effect => effect.Run == snapshot.Id).ExecuteDelete();
            session.Insert(
                "pending_effects",
                "run, position, sequence, scope, id, measure, signed, corrected, effect, currency, status, reason",
                changes.Select<ValueChange, object?[]>(
                    (change, position) => [snapshot.Id, position, sequence, .. Cells(change)]));
            return true;
        });

    /// <summary>The batch up to which a snapshot's stored effects are known, or 0 if it has none.</summary>
    public static long StoredSequence(SqlSession session, Close snapshot) =>
        session.Tables.PendingEffects.Where(effect => effect.Run == snapshot.Id).Max(effect => (long?)effect.Sequence) ?? 0;

    public static object?[] Cells(ValueChange change)
    {
        var line = change.Difference;
        return
        [
            line.Scope, line.Id, line.Measure, change.Before, change.After, line.Value, line.Currency, line.Status.ToText(),
            line.Reason,
        ];
    }
}
