using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;

namespace RiskPipeline.Shared.Web;

/// <summary>Marks a route whose answer never ends, and which has a limit of its own.</summary>
public sealed record EventStreamRoute;

/// <summary>Refuses at once the requests that are too many. Health checks always get through.</summary>
internal sealed class Throttle(ApiOptions options) : IMiddleware, IDisposable
{
    private readonly FixedWindowRateLimiter _rate =
        new(new() { PermitLimit = options.MaxRequestsPerSecond, Window = TimeSpan.FromSeconds(1) });

    private readonly SemaphoreSlim _requests = new(options.MaxOpenRequests);
    private readonly SemaphoreSlim _streams = new(options.MaxOpenStreams);

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Path.StartsWithSegments(Health.Path))
        {
            await next(context);
            return;
        }

        using var turn = _rate.AttemptAcquire();
        if (!turn.IsAcquired)
        {
            throw TooMany(nameof(options.MaxRequestsPerSecond), options.MaxRequestsPerSecond, "requests a second");
        }

        var places = context.GetEndpoint()?.Metadata.GetMetadata<EventStreamRoute>() is null ? _requests : _streams;
        if (!places.Wait(0))
        {
            throw places == _streams
                ? TooMany(nameof(options.MaxOpenStreams), options.MaxOpenStreams, "open event streams")
                : TooMany(nameof(options.MaxOpenRequests), options.MaxOpenRequests, "open requests");
        }

        try
        {
            await next(context);
        }
        finally
        {
            places.Release();
        }
    }

    public void Dispose() => _rate.Dispose();

    private static RefusedException TooMany(string setting, int limit, string unit) =>
        ApiOptions.Past(setting, limit, unit, Refusal.TooMany);
}
