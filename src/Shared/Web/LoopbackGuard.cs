using System.Net;
using Microsoft.AspNetCore.Http;

namespace RiskPipeline.Shared.Web;

/// <summary>Keeps a service that has no API key to the programs on its own machine.</summary>
internal static class LoopbackGuard
{
    /// <summary>Checks the addresses to listen on, before the service starts.</summary>
    /// <exception cref="RefusedException">An address is malformed, or the service would be open to anyone.</exception>
    public static void CheckAddresses(IEnumerable<string> urls, ApiOptions options)
    {
        if (!options.HasCredentials && !string.IsNullOrEmpty(options.ReadKey))
        {
            throw new RefusedException("Api__ReadKey is set without Api__Key, which would leave writing open; set both");
        }

        foreach (var url in urls)
        {
            var withoutWildcards = url.Replace("*", "any").Replace("+", "any");
            if (!Uri.TryCreate(withoutWildcards, UriKind.Absolute, out var uri) || uri.Scheme != "http")
            {
                throw new RefusedException($"'{url}' is no address like http://127.0.0.1:5080; for HTTPS put a proxy in front");
            }

            if (!options.HasCredentials && !IsLoopback(uri.Host))
            {
                throw new RefusedException($"{url} can be reached from other machines; set Api__Key, or listen on 127.0.0.1");
            }

            string?[] sharedKeys = [options.Key, options.ReadKey];
            if (!IsLoopback(uri.Host) && sharedKeys.Any(key => key?.Length is > 0 and < ApiKeys.MinimumLength))
            {
                throw new RefusedException(
                    $"{url} can be reached from other machines, so each key needs at least {ApiKeys.MinimumLength} characters");
            }
        }
    }

    /// <summary>
    /// Middleware that refuses requests made by other sites' web pages. Such a page can make a browser post to loopback
    /// (cross-site request forgery), or reach it under a host name of its own (DNS rebinding).
    /// </summary>
    public static Task CheckHostAndOrigin(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        if (!IsLoopback(request.Host.Host))
        {
            throw new RefusedException("without Api__Key the Host must be localhost or a loopback address", Refusal.Forbidden);
        }

        var origin = request.Headers.Origin;
        if (origin.Count > 0 && origin != $"{request.Scheme}://{request.Host}")
        {
            throw new RefusedException("without Api__Key a request from another Origin is refused", Refusal.Forbidden);
        }

        return next(context);
    }

    public static bool IsLoopback(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
