using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Shared.Web;

/// <summary>
/// Who may use a route. Unless the route says otherwise, a GET needs a role that reads, and all else needs <c>control</c>.
/// </summary>
public static class ApiAuthorization
{
    private const AccessRoles Readers = AccessRoles.Read | AccessRoles.Trade | AccessRoles.Control;

    /// <summary>Opens a route to those who have any of some roles.</summary>
    public static RouteHandlerBuilder AllowRoles(this RouteHandlerBuilder route, AccessRoles roles) =>
        route.WithMetadata(new RouteAccess(roles));

    /// <summary>Opens a POST route that stores nothing to all who may read.</summary>
    public static RouteHandlerBuilder AllowReadKey(this RouteHandlerBuilder route) => route.AllowRoles(Readers);

    /// <summary>The caller of a request that has been authenticated.</summary>
    public static Actor Actor(this HttpContext context) => context.Features.GetRequiredFeature<Actor>();

    internal static AccessRoles AllowedRoles(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<RouteAccess>()?.Roles
            ?? (context.Request.Method is "GET" or "HEAD" ? Readers : AccessRoles.Control);

    internal static IServiceCollection AddAccessControl(this IServiceCollection services, ApiOptions options)
    {
        // AddAuthentication would also add data protection, which writes a key ring to the home folder. Nothing here needs one.
        services.AddSingleton(new ApiKeys(options)).AddWebEncoders().AddAuthenticationCore(authentication =>
        {
            authentication.AddScheme<BearerHandler>(BearerHandler.SchemeName, displayName: null);
            authentication.DefaultScheme = BearerHandler.SchemeName;
        });
        if (options.Oidc.IsSet)
        {
            OidcTokens.Add(services, options.Oidc);
        }

        services.AddAuthorizationBuilder().AddFallbackPolicy("by-role", policy => policy.RequireAssertion(
            check => check.Resource is HttpContext context
                && context.Features.Get<Actor>()?.HasAny(AllowedRoles(context)) == true));
        return services;
    }

    private sealed record RouteAccess(AccessRoles Roles);
}
