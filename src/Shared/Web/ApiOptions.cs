using System.ComponentModel.DataAnnotations;

namespace RiskPipeline.Shared.Web;

/// <summary>The <c>Api</c> section of the configuration. The limits are for each process.</summary>
public sealed class ApiOptions
{
    /// <summary>A shared key that has every role.</summary>
    public string? Key { get; set; }

    /// <summary>A shared key that has the role <c>read</c>.</summary>
    public string? ReadKey { get; set; }

    /// <summary>The named keys, by their names.</summary>
    public Dictionary<string, NamedKeyOptions> Keys { get; set; } = [];

    /// <summary>The OpenID Connect provider whose tokens are accepted, if any.</summary>
    public OidcOptions Oidc { get; set; } = new();

    [Range(1, 1024 * 1024 * 1024)]
    public int MaxBodyBytes { get; set; } = 32 * 1024 * 1024;

    [Range(1, int.MaxValue)]
    public int MaxRows { get; set; } = 200_000;

    [Range(2, 64)]
    public int MaxJsonDepth { get; set; } = 8;

    [Range(1, int.MaxValue)]
    public int MaxRequestsPerSecond { get; set; } = 10_000;

    [Range(1, int.MaxValue)]
    public int MaxOpenRequests { get; set; } = 1_024;

    [Range(0, int.MaxValue)]
    public int MaxOpenStreams { get; set; } = 200;

    /// <summary>Whether callers must present a key or a token. If not, the service accepts only loopback requests.</summary>
    public bool HasCredentials => !string.IsNullOrEmpty(Key) || Keys.Count > 0 || Oidc.IsSet;

    /// <summary>The exception for a request that exceeds a limit. Its message names the setting.</summary>
    public static RefusedException LimitExceeded(string setting, int limit, string unit, Refusal kind = Refusal.TooLarge) =>
        new(FormattableString.Invariant($"the limit of {limit:N0} {unit} is exceeded (Api__{setting})"), kind);
}
