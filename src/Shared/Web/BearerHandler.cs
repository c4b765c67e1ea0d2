using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Shared.Web;

/// <summary>Finds the <see cref="Actor"/> of a request from its key or its token.</summary>
internal sealed class BearerHandler(
    ApiOptions api, ApiKeys keys, TimeProvider clock, IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory loggers, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    public const string SchemeName = "Bearer";

    /// <summary>The header in which the user of a shared key, or of a service without keys, states a name.</summary>
    private const string UserHeader = "Riskpipe-User";

    private static readonly Actor LocalCaller = Actor.Unnamed("local", "no key");

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // Without configured credentials, LoopbackGuard has already refused every caller but this machine's programs.
        if ((api.HasCredentials ? await Holder() : LocalCaller) is not { } holder)
        {
            return AuthenticateResult.NoResult();
        }

        Context.Features.Set(WithStatedName(holder));
        return AuthenticateResult.Success(new(new(new ClaimsIdentity(SchemeName)), SchemeName));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) => ProblemDetailsMiddleware.Write(
        Context,
        StatusCodes.Status401Unauthorized,
        $"send the header Authorization: Bearer KEY, with a valid key{(api.Oidc.IsSet ? " or token" : "")}");

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) => ProblemDetailsMiddleware.Write(
        Context,
        StatusCodes.Status403Forbidden,
        $"this needs the role {Actor.Describe(ApiAuthorization.AllowedRoles(Context))}, which {Context.Actor().Name} lacks");

    private async Task<Actor?> Holder()
    {
        const string Prefix = $"{SchemeName} ";
        var header = Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var holder = keys.HolderOf(header[Prefix.Length..].Trim(), DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime));
        if (holder is not null || !api.Oidc.IsSet)
        {
            return holder;
        }

        var token = await Context.AuthenticateAsync(OidcTokens.SchemeName);
        return token.Succeeded ? OidcTokens.HolderOf(token.Principal, api.Oidc) : null;
    }

    private Actor WithStatedName(Actor holder)
    {
        if (!Request.Headers.TryGetValue(UserHeader, out var stated))
        {
            return holder;
        }

        var name = Actor.NameColumn.Canonical(stated.ToString())
            ?? throw new RefusedException($"{UserHeader} must be {Actor.NameColumn.Expected}");
        if (holder.IsNamed && !Names.Match(name, holder.Name))
        {
            throw new RefusedException($"{holder.Name} cannot act under another name; drop {UserHeader}", Refusal.Forbidden);
        }

        return holder.IsNamed ? holder : holder with { Name = name, IsNamed = true };
    }
}
