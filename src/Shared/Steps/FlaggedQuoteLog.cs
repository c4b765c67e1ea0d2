using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Steps;

/// <summary>
/// Collects the flagged and overridden quotes that one attempt depends on. Each that it reads counts, so a step need do nothing
/// to report them. An input key is exempt if the attempt says which of its quotes it chose, or if the attempt asks for a step
/// that read the same key and so reports them itself.
/// </summary>
internal sealed class FlaggedQuoteLog
{
    private readonly List<(InputKey InputKey, Quote Quote)> _read = [];
    private readonly List<Quote> _chosen = [];
    private readonly List<IEnumerable<InputKey>> _exemptions = [];

    public IEnumerable<Caveat> Caveats
    {
        get
        {
            if (_read.Count + _chosen.Count == 0)
            {
                return [];
            }

            return _read.Distinct().Where(read => !IsExempt(read.InputKey)).Select(read => read.Quote).Concat(_chosen)
                .Select(CaveatOf);
        }
    }

    public void AddRead(InputKey inputKey, IReadOnlyList<Quote> quotes)
    {
        for (var i = 0; i < quotes.Count; i++)
        {
            if (IsNotable(quotes[i]))
            {
                _read.Add((inputKey, quotes[i]));
            }
        }
    }

    public void AddChosen(IEnumerable<Quote> quotes) => _chosen.AddRange(quotes.Where(IsNotable));

    /// <summary>Stops the flagged quotes of some input keys from counting merely because they were read.</summary>
    /// <param name="inputKeys">
    /// The keys. They are enumerated later, and only if a quote is flagged, so they must not change.
    /// </param>
    public void Exempt(IEnumerable<InputKey> inputKeys) => _exemptions.Add(inputKeys);

    private static bool IsNotable(Quote quote) => quote.FlagReason is not null || quote.Override is not null;

    private static Caveat CaveatOf(Quote quote) => quote switch
    {
        { Override: null } => new(Status.Stale, $"unconfirmed: {quote.Key} of {quote.Date.ToIso()} {quote.FlagReason}"),
        { FlagReason: null } => new(Status.Ok, quote.Override.Remark),
        _ => new(Status.Stale, $"{quote.Key} {quote.FlagReason}"),
    };

    private bool IsExempt(InputKey inputKey) => _exemptions.Exists(inputKeys => inputKeys.Contains(inputKey));
}
