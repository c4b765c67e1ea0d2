using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.OpenApi;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Web;

/// <summary>
/// What every process of the service has, whatever its roles: keys, limits, health, metrics, traces and status.
/// </summary>
public static class WebServices
{
    public const string Api = "/api/v1";

    public static void AddWeb(this WebApplicationBuilder builder, IConfiguration configuration, string[] urls)
    {
        var options = builder.Services.AddSettings<ApiOptions>(configuration, "Api");
        LoopbackGuard.CheckAddresses(urls, options);
        builder.WebHost.UseKestrelCore().UseUrls(urls).ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = options.MaxBodyBytes;
            kestrel.AddServerHeader = false;
        });
        builder.Services
            .AddRouting()
            .ConfigureHttpJsonOptions(json => PublicJson.Configure(json.SerializerOptions))
            .AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) => DescribeApi(document)))
            .AddSingleton<ProblemDetailsMiddleware>()
            .AddAccessControl(options)
            .AddSingleton<StoreGauges>()
            .AddTelemetry(configuration);
        builder.Services.AddRateLimiter().AddSingleton<RequestLimits>()
            .AddOptions<RateLimiterOptions>().Configure<RequestLimits>((limiter, limits) => limits.Configure(limiter));
        builder.Services.AddSingleton<ReadinessCheck>().AddBackgroundLoop<ReadinessLog>()
            .AddHealthChecks().AddCheck<ReadinessCheck>(ReadinessCheck.Name);
    }

    public static void UseWeb(this WebApplication app)
    {
        // The gauges register themselves when they are constructed.
        app.Services.GetRequiredService<StoreGauges>();

        app.UseMiddleware<ProblemDetailsMiddleware>();
        if (!app.Services.GetRequiredService<ApiOptions>().HasCredentials)
        {
            app.Use(LoopbackGuard.CheckHostAndOrigin);
        }

        app.UseRouting().UseAuthentication().UseAuthorization().UseRateLimiter();
        app.MapOpenApi();
        app.MapPrometheusScrapingEndpoint().ExcludeFromDescription();
        MapHealth(app);
        app.MapGet(
                $"{Api}/status",
                (Database database, TimeProvider clock) => database.Read(session => ServiceStatus.Read(session, clock)))
            .AllowRoles(AccessRoles.All)
            .WithSummary("The business date, how far valuation has come, and the state of queues and closes.");
        app.MapGet($"{Api}/caller", (HttpContext context) => Caller.Of(context.Actor()))
            .AllowRoles(AccessRoles.All)
            .WithSummary("The name and the roles of whoever asks.");
        foreach (var routes in app.Services.GetServices<RouteRegistration>())
        {
            routes.Map(app);
        }
    }

    /// <summary>Registers routes of a role, which <see cref="UseWeb"/> maps once the application has been built.</summary>
    public static IServiceCollection AddRoutes(this IServiceCollection services, Action<IEndpointRouteBuilder> map) =>
        services.AddSingleton(new RouteRegistration(map));

    // Routes that MapHealthChecks makes would be missing from the OpenAPI document.
    private static void MapHealth(WebApplication app)
    {
        var health = app.MapGroup("/health").AllowAnonymous().DisableRateLimiting();
        health.MapGet("/live", () => new Readiness("live")).WithSummary("Answers while the process runs.");
        health.MapGet("/ready", GetReadiness).WithSummary("Answers 503 while the process cannot do its work.")
            .Produces<Readiness>().Produces<Readiness>(StatusCodes.Status503ServiceUnavailable);
    }

    private static async Task<Readiness> GetReadiness(
        HealthCheckService health, HttpResponse response, CancellationToken cancellation)
    {
        var readiness = await Readiness.Check(health, cancellation);
        if (readiness.Status == Readiness.Unready)
        {
            response.StatusCode = StatusCodes.Status503ServiceUnavailable;
        }

        return readiness;
    }

    // Traces leave the process only for a collector that the operator has named.
    private static void AddTelemetry(this IServiceCollection services, IConfiguration configuration)
    {
        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(configuration["OTEL_SERVICE_NAME"] ?? "riskpipe"))
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "System.Runtime")
                .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        if (configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 })
        {
            telemetry.WithTracing(traces => traces.AddSource(Telemetry.Name, "MassTransit")
                .AddAspNetCoreInstrumentation(http => http.Filter = context => context.Request.Method != HttpMethods.Get)
                .AddOtlpExporter());
        }
    }

    private static Task DescribeApi(OpenApiDocument document)
    {
        document.Info = new() { Title = "riskpipe", Version = "v1", Description = "Errors are RFC 9457 problem details." };
        document.Servers = [];
        document.AddComponent<IOpenApiSecurityScheme>(
            "key", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new() { [new OpenApiSecuritySchemeReference("key", document)] = [] }, []];
        foreach (var (path, item) in document.Paths)
        {
            foreach (var (method, operation) in item.Operations ?? [])
            {
                operation.OperationId = OperationId(method, path);
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>The name that a generated client gives a route: <c>post_what_if</c> for <c>POST /api/v1/what-if</c>.</summary>
    private static string OperationId(HttpMethod method, string path) =>
        method.Method.ToLowerInvariant() + path.Replace(Api, "").Replace('/', '_').Replace('-', '_');

    private sealed record RouteRegistration(Action<IEndpointRouteBuilder> Map);
}
