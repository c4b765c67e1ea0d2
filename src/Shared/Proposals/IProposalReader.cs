using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Shared.Proposals;

/// <summary>Reads the rows of a posted what-if with every check that storing them would make. Ingestion provides it.</summary>
public interface IProposalReader
{
    /// <exception cref="RefusedException">The body cannot be understood, or holds quotes.</exception>
    IReadOnlyList<BookRow> Read(string source, string? contentType, byte[] content, ApiOptions limits);
}
