namespace RiskPipeline.Shared;

/// <summary>Thrown when a user's file or request is refused, and nothing has changed. The message says what to correct.</summary>
public sealed class RefusedException(string message, Refusal kind = Refusal.Invalid) : Exception(message)
{
    public Refusal Kind => kind;

    /// <summary>Every problem that was found. The message holds only the first few.</summary>
    public IReadOnlyList<string> Problems { get; private init; } = [message];

    public static void ThrowIfAny(IReadOnlyList<string> problems)
    {
        if (problems.Count > 0)
        {
            throw new RefusedException(Book.Names.ListFew(problems, "; ")) { Problems = problems };
        }
    }
}

/// <summary>Why a request is refused. Each value is the HTTP status code of the response.</summary>
public enum Refusal
{
    Invalid = 400,
    Forbidden = 403,
    NotFound = 404,
    Conflict = 409,
    TooLarge = 413,
    WrongFormat = 415,
    TooMany = 429,
}
