namespace RiskPipeline.Shared.Web;

/// <summary>One entry of <c>Api__Keys</c>.</summary>
public sealed class NamedKeyOptions
{
    /// <summary>The secret.</summary>
    public string? Key { get; set; }

    /// <summary>Its roles, with commas between them.</summary>
    public string? Roles { get; set; }

    /// <summary>The person or program that holds it. The default is the key's name. An old and a new key share this.</summary>
    public string? User { get; set; }

    /// <summary>The last date, in UTC, on which it is accepted.</summary>
    public string? Expires { get; set; }
}

/// <summary>The <c>Api__Oidc</c> section of the configuration.</summary>
public sealed class OidcOptions
{
    /// <summary>The provider's address, under which it publishes its metadata and its signing keys.</summary>
    public string? Authority { get; set; }

    /// <summary>The audience for which a token must have been issued.</summary>
    public string? Audience { get; set; }

    /// <summary>The claim that names the user. A token without it is named by its subject.</summary>
    public string NameClaim { get; set; } = "preferred_username";

    /// <summary>The claim that lists the user's roles.</summary>
    public string RolesClaim { get; set; } = "roles";

    public bool IsSet => !string.IsNullOrEmpty(Authority) || !string.IsNullOrEmpty(Audience);
}
