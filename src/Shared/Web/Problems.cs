using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace RiskPipeline.Shared.Web;

/// <summary>Turns every refusal and failure into RFC 9457 problem details.</summary>
internal sealed partial class Problems(ApiOptions options, ILogger<Problems> log) : IMiddleware
{
    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: 404 or 405 })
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

    private static Task Write(HttpContext context, int status, string detail)
    {
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            context.Response.Headers.RetryAfter = "1";
        }
        else if (status is StatusCodes.Status401Unauthorized)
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
                return (StatusCodes.Status503ServiceUnavailable, error.Message);
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }:
                return Describe(ApiOptions.Past(nameof(options.MaxBodyBytes), options.MaxBodyBytes, "bytes in a body"));
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            default:
                Failed(error);
                return (StatusCodes.Status500InternalServerError, "an internal error, which the service has logged");
        }
    }

    [LoggerMessage(LogLevel.Error, "A request failed through a bug")]
    private partial void Failed(Exception error);
}
