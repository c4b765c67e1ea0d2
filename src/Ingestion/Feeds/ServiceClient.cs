using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>
/// Posts inputs to a running service, as a feed should: with a key that makes it safe to try again during an outage.
/// </summary>
public sealed class ServiceClient(Uri address, string? key, TimeSpan patience) : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(5) })
    {
        BaseAddress = address,
        DefaultRequestHeaders = { Authorization = string.IsNullOrEmpty(key) ? null : new("Bearer", key) },
    };

    /// <exception cref="UnavailableException">The service stayed away for longer than this client's patience.</exception>
    public async Task<Acknowledgement> Post<TRow>(string route, IReadOnlyList<TRow> rows, CancellationToken cancellation)
    {
        var (body, id) = (JsonSerializer.SerializeToUtf8Bytes(rows, PublicJson.Options), Guid.NewGuid().ToString());
        for (var start = TimeProvider.System.GetTimestamp(); ; await Task.Delay(250, cancellation))
        {
            try
            {
                return await Send(route, body, id, cancellation);
            }
            catch (Exception error) when (error is HttpRequestException or IOException or { InnerException: TimeoutException })
            {
                if (TimeProvider.System.GetElapsedTime(start) > patience)
                {
                    throw new UnavailableException(
                        $"The service at {address.Authority} is not available: {error.Message}", error);
                }
            }
        }
    }

    public void Dispose() => _http.Dispose();

    private async Task<Acknowledgement> Send(string route, byte[] body, string id, CancellationToken cancellation)
    {
        using var content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } };
        content.Headers.Add(InputRoutes.KeyHeader, id);
        using var response = await _http.PostAsync(route, content, cancellation);
        if (response.StatusCode == HttpStatusCode.Accepted)
        {
            return (await response.Content.ReadFromJsonAsync<Acknowledgement>(JsonSerializerOptions.Web, cancellation))!;
        }

        var detail = response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? (await response.Content.ReadFromJsonAsync<ProblemDetails>(cancellation))?.Detail
            : response.ReasonPhrase;
        throw response.StatusCode is HttpStatusCode.TooManyRequests or >= HttpStatusCode.BadGateway
            ? new HttpRequestException(detail)
            : new RefusedException($"{address.Authority} answered {(int)response.StatusCode}: {detail}");
    }
}
