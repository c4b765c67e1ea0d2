using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>A batch's flags, and its confirmations of flagged quotes, until <see cref="FlagWriter"/> stores them.</summary>
internal sealed class BatchFlags
{
    /// <summary>The flagged quotes, by their positions in the batch.</summary>
    public List<(int Position, string Reason)> Flags { get; } = [];

    public List<(StoredQuote Flagged, Arrival By)> Confirmations { get; } = [];

    public void Flag(Arrival arrival, string reason)
    {
        Flags.Add((arrival.Position, reason));
        arrival.Flag($"{arrival.Quote.Key.Tenor} {arrival.Quote.Kind} {reason}".TrimStart());
    }

    public void Confirm(StoredQuote flagged, Arrival by)
    {
        var isAlreadyConfirmed = flagged.ConfirmedOn <= by.Quote.Date;
        if (!isAlreadyConfirmed)
        {
            Confirmations.Add((flagged, by));
        }
    }
}
