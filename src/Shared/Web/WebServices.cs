using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Web;

/// <summary>What every process of the service has, whatever its roles: the guards, health, metrics, traces and status.</summary>
public static class WebServices
{
    public const string Api = "/api/v1";

    public static void AddWeb(this WebApplicationBuilder builder, IConfiguration configuration, string[] urls)
    {
        var options = builder.Services.AddSettings<ApiOptions>(configuration, "Api");
        Gate.CheckAddresses(urls, options);
        builder.WebHost.UseKestrelCore().UseUrls(urls).ConfigureKestrel(kestrel =>
            (kestrel.Limits.MaxRequestBodySize, kestrel.AddServerHeader) = (options.MaxBodyBytes, false));
        builder.Services
            .AddRouting()
            .ConfigureHttpJsonOptions(json => PublicJson.Configure(json.SerializerOptions))
            .AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) => Introduce(document)))
            .AddSingleton<Problems>().AddSingleton<Gate>().AddSingleton<Throttle>().AddSingleton<StoreGauges>()
            .AddRoutine<Health>()
            .AddTelemetry(configuration);
    }

    public static void UseWeb(this WebApplication app)
    {
        app.Services.GetRequiredService<StoreGauges>();
        app.UseMiddleware<Problems>().UseRouting().UseMiddleware<Gate>().UseMiddleware<Throttle>();
        app.MapOpenApi();
        app.MapPrometheusScrapingEndpoint().ExcludeFromDescription();
        app.MapGet($"{Health.Path}/live", () => new Readiness("live")).WithSummary("Answers while the process runs.");
        app.MapGet($"{Health.Path}/ready", Ready).WithSummary("Answers 503 while the process cannot do its work.")
            .Produces<Readiness>().Produces<Readiness>(StatusCodes.Status503ServiceUnavailable);
        app.MapGet($"{Api}/status", (Database store, TimeProvider clock) => store.Read(now => ServiceStatus.Read(now, clock)))
            .WithSummary("The business date, how far valuation has come, and the state of queues and closes.");
        foreach (var route in app.Services.GetServices<Routes>())
        {
            route.Map(app);
        }
    }

    public static IServiceCollection AddRoutes(this IServiceCollection services, Action<IEndpointRouteBuilder> map) =>
        services.AddSingleton(new Routes(map));

    private static Readiness Ready(Health health, HttpResponse response)
    {
        var readiness = health.Check();
        response.StatusCode =
            readiness.Status == Health.Unready ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK;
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

    private static Task Introduce(OpenApiDocument document)
    {
        document.Info = new() { Title = "riskpipe", Version = "v1", Description = "Errors are RFC 9457 problem details." };
        document.Servers = [];
        document.AddComponent<IOpenApiSecurityScheme>(
            "key", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new() { [new OpenApiSecuritySchemeReference("key", document)] = [] }, []];
        return Task.CompletedTask;
    }

    private sealed record Routes(Action<IEndpointRouteBuilder> Map);
}
