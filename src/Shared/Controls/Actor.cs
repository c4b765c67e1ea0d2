using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Controls;

/// <summary>What a key or a token may do.</summary>
[Flags]
public enum AccessRoles
{
    None = 0,

    /// <summary>Reads everything, and asks what-ifs.</summary>
    Read = 1,

    /// <summary>Sends quotes, trades, reference data and collateral balances. It reads nothing but the status.</summary>
    Feed = 2,

    /// <summary>Reads, keeps the book, and enters overrides.</summary>
    Trade = 4,

    /// <summary>Reads, closes, signs off, enters and approves overrides, and keeps settings, limits and tolerances.</summary>
    Control = 8,

    All = Read | Feed | Trade | Control,
}

/// <summary>The person or program that makes a batch or an action.</summary>
/// <param name="Credential">How the name was established, such as <c>key alice-2025</c>. It holds no secret.</param>
public sealed record Actor(string Name, string Credential, AccessRoles Roles = AccessRoles.All)
{
    /// <summary>The service itself, which closes on schedule and after a correction.</summary>
    public static Actor Service { get; } = Unnamed("riskpipe", "service");

    /// <summary>The rule for a name that a caller states.</summary>
    public static Column NameColumn { get; } = Column.Text("by") with
    {
        Expected = "a name of up to 200 characters",
        Canonical = text => string.IsNullOrWhiteSpace(text) ? null : Column.Text("by").Canonical(text.Trim()),
    };

    /// <summary>Whether the name is somebody's own, rather than that of a shared key or of a channel.</summary>
    public bool IsNamed { get; init; } = true;

    /// <summary>Whether the credential is a key or a token, so that all who present it count as one person.</summary>
    public bool HasSecret { get; init; }

    /// <summary>The user of the command line, who can open the store itself and so has every role.</summary>
    /// <param name="name">The name that the user states. The default is that of the operating system's account.</param>
    public static Actor OfCommand(string? name = null) =>
        new(name ?? Environment.UserName, $"command line as {Environment.UserName}");

    public static Actor Unnamed(string name, string credential, AccessRoles roles = AccessRoles.All) =>
        new(name, credential, roles) { IsNamed = false };

    /// <summary>Describes roles as alternatives, such as "trade or control".</summary>
    public static string Describe(AccessRoles roles) => roles == AccessRoles.All
        ? "read, feed, trade or control"
        : roles.ToString().ToLowerInvariant().Replace(", ", " or ");

    /// <summary>Whether it has any of some roles.</summary>
    public bool HasAny(AccessRoles roles) => (Roles & roles) != AccessRoles.None;

    /// <summary>Whether an earlier action was this actor's own, under this name or with this key or token.</summary>
    public bool IsAuthorOf(AuditEntry entry) => Names.Match(Name, entry.Actor) || (HasSecret && Credential == entry.Credential);

    /// <exception cref="RefusedException">The actor is not a named person.</exception>
    public void RequireNamed()
    {
        if (!IsNamed)
        {
            throw new RefusedException(
                "this needs a named person: use a named key or a token, or send the header Riskpipe-User: NAME");
        }
    }
}
