using RiskPipeline.Ingestion.Files;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>An incoming quote while it is being stored.</summary>
/// <param name="Position">The quote's position in its batch, counted from 1.</param>
/// <param name="RejectionReason">Why the quote must not be used, or null if it may be.</param>
internal sealed record Arrival(int Position, BatchSource Source, int Line, Quote Quote, KeyTexts Key, string? RejectionReason)
{
    /// <summary>Whether it gives a value or an event that may be used.</summary>
    public bool IsUsable => RejectionReason is null && Quote.IsObservation;

    public void Reject(string reason) => Object(Source.Rejected, reason);

    public void Flag(string reason) => Object(Source.Flagged, reason);

    private void Object(List<Objection> objections, string reason)
    {
        objections.Add(new(Line, $"{Quote.Key.Name}: {reason}"));
        InputLimit.Objections.Check(Source.Rejected.Count + Source.Flagged.Count, Source.Submission.Name);
    }
}

/// <summary>The texts under which a quote's key is stored and looked up.</summary>
internal sealed class KeyTexts(QuoteKey key)
{
    public string Identity { get; } = key.Identity();

    public InputKey InputKey { get; } = key.InputKey;

    /// <summary>One input key that stands for all whose quotes compete, such as an FX rate and its inverse.</summary>
    public InputKey Market { get; } = MarketOf(key.InputKey);

    public static InputKey MarketOf(InputKey inputKey) => QuoteChoice.RivalInputKeys(inputKey)[0];
}

/// <summary>Computes the texts of each key once, since the quotes of a long history share their keys.</summary>
internal sealed class KeyTextCache
{
    private readonly Dictionary<QuoteKey, KeyTexts> _texts = new(ReferenceEqualityComparer.Instance);

    public KeyTexts this[QuoteKey key]
    {
        get
        {
            if (!_texts.TryGetValue(key, out var texts))
            {
                texts = new(key);
                _texts[key] = texts;
            }

            return texts;
        }
    }
}
