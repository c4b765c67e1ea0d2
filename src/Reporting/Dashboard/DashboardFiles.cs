using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace RiskPipeline.Reporting.Dashboard;

/// <summary>Serves the dashboard's files from the assembly. They hold no data: the page reads the API like any client.</summary>
internal static class DashboardFiles
{
    private const string Prefix = "dashboard/";
    private const string IndexPage = "index.html";

    // With trusted types the browser refuses to parse any string as markup, so users' text cannot become markup.
    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static void Map(IEndpointRouteBuilder routes)
    {
        var files = typeof(DashboardFiles).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .ToDictionary(resource => resource[Prefix.Length..].Replace('\\', '/'), ReadResource);

        // A browser must fetch these before anyone can type a key, so they are open to all.
        var group = routes.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        MapIndexPage(group, files[IndexPage], files.Keys.Where(IsSharedModule));
        foreach (var (path, content) in files.Where(file => file.Key != IndexPage))
        {
            MapAsset(group, path, content);
        }
    }

    private static void MapIndexPage(IEndpointRouteBuilder routes, byte[] content, IEnumerable<string> modules)
    {
        // Without these links the browser would discover each level of imports only after loading the level before.
        var preloadLinks = string.Join(',', modules.Select(path => $"<assets/{path}>;rel=modulepreload"));
        routes.MapGet("/", IResult (HttpContext context) =>
        {
            if (context.User.Identity?.IsAuthenticated != true)
            {
                if (!IsBrowserWithoutKey(context.Request))
                {
                    return TypedResults.Challenge();
                }

                // The page is the body of the refusal, and asks for a key.
                context.Response.StatusCode = StatusCodes.Status401Unauthorized;
                context.Response.Headers.WWWAuthenticate = "Bearer";
            }

            SetCommonHeaders(context.Response);
            context.Response.Headers.Link = preloadLinks;
            return TypedResults.Bytes(content, ContentType(IndexPage));
        });
    }

    private static void MapAsset(IEndpointRouteBuilder routes, string path, byte[] content)
    {
        var contentType = ContentType(path);
        var entityTag = new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(content))}\"");
        routes.MapGet($"/assets/{path}", (HttpResponse response) =>
        {
            SetCommonHeaders(response);
            return TypedResults.Bytes(content, contentType, entityTag: entityTag);
        });
    }

    private static void SetCommonHeaders(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;
        response.Headers.CacheControl = "no-cache";
        response.Headers["Referrer-Policy"] = "no-referrer";
    }

    private static bool IsBrowserWithoutKey(HttpRequest request) =>
        request.Headers.Authorization is [] && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    private static string ContentType(string path) =>
        $"{(ContentTypes.TryGetContentType(path, out var type) ? type : "text/plain")}; charset=utf-8";

    private static byte[] ReadResource(string resource)
    {
        using var stream = typeof(DashboardFiles).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }

    // The page loads the files of a view when it needs them.
    private static bool IsSharedModule(string path) => path.EndsWith(".js", StringComparison.Ordinal)
        && (path == "views/index.js" || path.Split('/')[0] is not ("vendor" or "views"));
}
