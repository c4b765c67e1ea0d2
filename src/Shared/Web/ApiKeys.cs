using System.Security.Cryptography;
using System.Text;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Shared.Web;

/// <summary>The configured keys, and who holds each.</summary>
internal sealed class ApiKeys
{
    public const int MinimumLength = 16;

    public static readonly AccessRoles[] SingleRoles =
        [AccessRoles.Read, AccessRoles.Feed, AccessRoles.Trade, AccessRoles.Control];

    private readonly List<(byte[] Digest, Actor Holder, DateOnly? Expires)> _keys = [];

    /// <exception cref="RefusedException">A named key is incomplete, or has the secret of another key.</exception>
    public ApiKeys(ApiOptions options)
    {
        AddShared("Api__Key", options.Key, AccessRoles.All);
        AddShared("Api__ReadKey", options.ReadKey, AccessRoles.Read);
        foreach (var (name, key) in options.Keys)
        {
            AddNamed(name, key);
        }
    }

    /// <summary>The role with a name, or <see cref="AccessRoles.None"/> if there is none.</summary>
    public static AccessRoles RoleNamed(string name) => Array.Find(SingleRoles, role => Names.Match($"{role}", name));

    /// <summary>The holder of a key, or null if it is unknown or has expired.</summary>
    public Actor? HolderOf(string presented, DateOnly today)
    {
        // Digests all have one length, so the time of the comparison reveals neither a key nor its length.
        var digest = Digest(presented);
        return _keys.Find(key => CryptographicOperations.FixedTimeEquals(key.Digest, digest) && !(today > key.Expires)).Holder;
    }

    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private void AddShared(string setting, string? secret, AccessRoles roles)
    {
        if (!string.IsNullOrEmpty(secret))
        {
            _keys.Add((Digest(secret), Actor.Unnamed(setting, $"key {setting}", roles) with { HasSecret = true }, null));
        }
    }

    private void AddNamed(string name, NamedKeyOptions key)
    {
        RefusedException Refusal(string setting, string problem) => new($"Api__Keys__{name}__{setting} {problem}");

        if (key.Key?.Trim() is not { Length: >= MinimumLength } secret)
        {
            throw Refusal(nameof(key.Key), $"must be a secret of at least {MinimumLength} characters");
        }

        var digest = Digest(secret);
        if (_keys.Find(other => other.Digest.SequenceEqual(digest)).Holder is { } twin)
        {
            throw Refusal(nameof(key.Key), $"is also the secret of the {twin.Credential}; give each key its own");
        }

        var roles = (key.Roles ?? "").Split(',', StringSplitOptions.TrimEntries).Select(RoleNamed).ToList();
        if (roles.Contains(AccessRoles.None))
        {
            throw Refusal(nameof(key.Roles), $"is '{key.Roles}'; expected some of read,feed,trade,control");
        }

        var expires = CellText.Date(key.Expires ?? "");
        if (expires is null && !string.IsNullOrEmpty(key.Expires))
        {
            throw Refusal(nameof(key.Expires), $"is '{key.Expires}'; expected a date such as 2025-12-31");
        }

        var user = string.IsNullOrWhiteSpace(key.User) ? name : key.User.Trim();
        _keys.Add((digest, new(user, $"key {name}", roles.Aggregate((all, role) => all | role)) { HasSecret = true }, expires));
    }
}
