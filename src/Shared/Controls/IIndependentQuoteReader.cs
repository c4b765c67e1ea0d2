using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Shared.Controls;

/// <summary>Quotes against which the desk's are verified. They never enter the market.</summary>
/// <param name="Source">The files, the request or the stored source that they come from.</param>
public sealed record IndependentQuotes(string Source, IReadOnlyList<Quote> Quotes);

/// <summary>Reads posted quotes as an import would, without storing them. Ingestion provides it.</summary>
public interface IIndependentQuoteReader
{
    /// <exception cref="RefusedException">The body cannot be understood, or holds anything but usable quotes.</exception>
    IndependentQuotes Read(string source, string? contentType, byte[] content, ApiOptions limits);
}
