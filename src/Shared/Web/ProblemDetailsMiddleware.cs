using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using RiskPipeline.Shared.Hosting;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace RiskPipeline.Shared.Web;

/// <summary>Turns every refusal and failure into RFC 9457 problem details.</summary>
internal sealed partial class ProblemDetailsMiddleware(ApiOptions options, ILogger<ProblemDetailsMiddleware> log) : IMiddleware
{
    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: Status404NotFound or Status405MethodNotAllowed })
            {
                var detail = $"this process has no route {context.Request.Method} {context.Request.Path}; /openapi/v1.json lists "
                    + "those of its roles";
                await Write(context, context.Response.StatusCode, detail);
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = Describe(error);
            await Write(context, status, detail);
        }
    }

    /// <summary>Writes the problem details, and the headers that their status code calls for.</summary>
    public static Task Write(HttpContext context, int status, string detail)
    {
        if (status is Status429TooManyRequests or Status503ServiceUnavailable)
        {
            context.Response.Headers.RetryAfter = "1";
        }
        else if (status is Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }

        return TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);
    }

    private (int Status, string Detail) Describe(Exception error)
    {
        switch (error)
        {
            case RefusedException refused:
                return ((int)refused.Kind, refused.Message);
            case UnavailableException:
                Telemetry.Unavailable.Add(1);
                LogUnavailable(error.Message);
                return (Status503ServiceUnavailable, error.Message);
            case BadHttpRequestException { StatusCode: Status413PayloadTooLarge }:
                return Describe(ApiOptions.LimitExceeded(nameof(options.MaxBodyBytes), options.MaxBodyBytes, "bytes in a body"));
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            default:
                LogFailure(error);
                return (Status500InternalServerError, "an internal error, which the service has logged");
        }
    }

    [LoggerMessage(LogLevel.Warning, "A request was answered with 503: {Reason}")]
    private partial void LogUnavailable(string reason);

    [LoggerMessage(LogLevel.Error, "A request failed through a bug")]
    private partial void LogFailure(Exception error);
}
