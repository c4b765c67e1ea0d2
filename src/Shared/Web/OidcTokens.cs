using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Shared.Web;

/// <summary>Has ASP.NET Core validate the tokens of an OpenID Connect provider, and reads who holds them.</summary>
internal static class OidcTokens
{
    public const string SchemeName = "oidc";

    private static readonly TimeSpan ClockSkew = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ProviderTimeout = TimeSpan.FromSeconds(10);

    /// <exception cref="RefusedException">The settings are incomplete, or would fetch the signing keys without TLS.</exception>
    public static void Add(IServiceCollection services, OidcOptions oidc)
    {
        if (!Uri.TryCreate(oidc.Authority, UriKind.Absolute, out var authority)
            || !(authority.Scheme == "https" || (authority.Scheme == "http" && LoopbackGuard.IsLoopback(authority.Host))))
        {
            throw new RefusedException(
                "Api__Oidc__Authority must be the provider's https:// address, or an http:// one on loopback");
        }

        if (string.IsNullOrEmpty(oidc.Audience))
        {
            throw new RefusedException("Api__Oidc__Audience is not set, so a token for any other service would be accepted");
        }

        // AddJwtBearer would also bind a section of the configuration, through a service that only AddAuthentication registers.
        services.AddSingleton<IPostConfigureOptions<JwtBearerOptions>, JwtBearerPostConfigureOptions>();
        new AuthenticationBuilder(services).AddScheme<JwtBearerOptions, JwtBearerHandler>(SchemeName, bearer =>
        {
            bearer.Authority = oidc.Authority;
            bearer.Audience = oidc.Audience;
            bearer.RequireHttpsMetadata = authority.Scheme == "https";
            bearer.BackchannelTimeout = ProviderTimeout;
            bearer.MapInboundClaims = false;
            bearer.TokenValidationParameters.ClockSkew = ClockSkew;
        });
    }

    /// <summary>The holder of a valid token, or null if it names nobody. Roles that are not riskpipe's are ignored.</summary>
    public static Actor? HolderOf(ClaimsPrincipal token, OidcOptions oidc)
    {
        if (token.FindFirstValue("sub") is not { } subject
            || Actor.NameColumn.Canonical(token.FindFirstValue(oidc.NameClaim) ?? subject) is not { } name)
        {
            return null;
        }

        var roles = token.FindAll(oidc.RolesClaim)
            .Aggregate(AccessRoles.None, (all, role) => all | ApiKeys.RoleNamed(role.Value));
        return new(name, $"token {subject}", roles) { HasSecret = true };
    }
}
