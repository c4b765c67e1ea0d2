namespace RiskPipeline.Shared.Book;

/// <summary>
/// Identifies what a step can read, and so depend on: one kind of input about one subject, such as the CDS quotes of one name.
/// Each row lists the input keys that it belongs to. Storing the row makes the units that read those keys pending.
/// </summary>
public readonly record struct InputKey
{
    // A key is looked up many times, in the dependencies of every step that comes to rest on it.
    private readonly int _hash;

    public InputKey(string kind, string subject = "")
    {
        Kind = kind;
        Subject = Names.Key(subject);
        _hash = HashCode.Combine(Kind, Subject);
    }

    public string Kind { get; }

    public string Subject { get; }

    public static InputKey Parse(string text) => text.Split('/', 2) is [var kind, var subject] ? new(kind, subject) : new(text);

    public override int GetHashCode() => _hash;

    public override string ToString() => $"{Kind}/{Subject}";
}

/// <summary>An input key, and the type of its rows.</summary>
public readonly record struct Query<TRow>(InputKey InputKey);
