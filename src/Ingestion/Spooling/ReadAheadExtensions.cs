namespace RiskPipeline.Ingestion.Spooling;

/// <summary>Lets the stages of a long import run on two cores.</summary>
internal static class ReadAheadExtensions
{
    // Longer blocks would outlive more garbage collections.
    private const int BlockLength = 2_000;

    /// <summary>
    /// Computes the next block of a sequence on another thread while the caller uses the current one. A sequence that is shorter
    /// than a block needs no thread. The sequence must not share anything that changes with its caller.
    /// </summary>
    public static IEnumerable<T> ReadAhead<T>(this IEnumerable<T> items)
    {
        using var blocks = items.Chunk(BlockLength).GetEnumerator();
        var hasBlock = blocks.MoveNext();
        while (hasBlock)
        {
            var block = blocks.Current;
            var next = block.Length < BlockLength ? Task.FromResult(false) : Task.Run(blocks.MoveNext);
            try
            {
                foreach (var item in block)
                {
                    yield return item;
                }
            }
            finally
            {
                // A caller that stops early must not dispose of the sequence while the other thread is in it.
                Task.WaitAny(next);
            }

            hasBlock = next.GetAwaiter().GetResult();
        }
    }
}
