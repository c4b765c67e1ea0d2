using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace RiskPipeline.Tests.Support;

/// <summary>An HTTP response.</summary>
public sealed record Answer(HttpStatusCode Status, string Body, string? MediaType)
{
    public JsonElement Json => JsonElement.Parse(Body);

    /// <summary>The <c>detail</c> of a problem details response, or null for any other response.</summary>
    public string? Detail => MediaType == "application/problem+json" ? Json.GetProperty("detail").GetString() : null;

    /// <summary>The sequence number of the batch that stored the request, which must have been accepted.</summary>
    public long Sequence
    {
        get
        {
            if (Status != HttpStatusCode.Accepted)
            {
                throw new InvalidOperationException($"{(int)Status} {Body}");
            }

            return Json.GetProperty("sequence").GetInt64();
        }
    }
}

/// <summary>The response of the <c>status</c> route.</summary>
public sealed record ApiStatus(
    string? BusinessDate, long AcceptedSequence, long ValuedSequence, long QuotesStored, Dictionary<string, int> DueUnits,
    JsonElement[] ClosesUnderWay, string Epoch);

/// <summary>One item in the response of the <c>snapshots</c> route.</summary>
public sealed record ApiSnapshot(
    string Date, int Version, long Sequence, DateTime SealedAt, bool Outdated, string? OutdatedReason);

/// <summary>The HTTP API, as a user's program sees it.</summary>
public class Api(string url)
{
    public string Url => url;

    public HttpClient Http { get; } = new() { BaseAddress = new(url) };

    public async Task<Answer> Send(HttpMethod method, string path, string? body, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path.StartsWith('/') ? path : $"/api/v1/{path}");
        var mediaType = body is ['[' or '{', ..] ? "application/json" : "text/csv";
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, mediaType);
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await Http.SendAsync(request);
        var content = response.Content;
        return new(response.StatusCode, await content.ReadAsStringAsync(), content.Headers.ContentType?.MediaType);
    }

    public Task<Answer> Get(string path, params (string, string)[] headers) => Send(HttpMethod.Get, path, null, headers);

    /// <summary>Posts a body, which is JSON or CSV.</summary>
    public Task<Answer> Post(string path, string body, params (string, string)[] headers) =>
        Send(HttpMethod.Post, path, body, headers);

    /// <summary>Posts a table that must be accepted, and returns the sequence number of its batch.</summary>
    public async Task<long> Store(string table, string body) => (await Post(table, body)).Sequence;

    public Task<ApiStatus> Status() => Read<ApiStatus>("status");

    public Task<ApiSnapshot[]> Snapshots() => Read<ApiSnapshot[]>("snapshots");

    public async Task<Report> Results(string query = "") => new(await Read<Row[]>($"results?{query}"));

    /// <summary>The live results, once no work is pending.</summary>
    public async Task<Report> Settled(string query = "")
    {
        await Eventually.Get(Status, status => status.DueUnits.Values.Sum() == 0);
        return await Results(query);
    }

    public async Task<Report> Close(string date)
    {
        var sequence = await Store("closes", $$"""{"date":"{{date}}"}""");
        await Eventually.Get(Snapshots, all => all.Any(snapshot => snapshot.Date == date && snapshot.Sequence >= sequence));
        return await Results($"date={date}");
    }

    public Task Ready(string status = "ready") => Eventually.Get(Readiness, now => now == status);

    private async Task<string?> Readiness()
    {
        try
        {
            return (await Get("/health/ready")).Json.GetProperty("status").GetString();
        }
        catch (HttpRequestException error)
        {
            return error.Message;
        }
    }

    private async Task<T> Read<T>(string path) => (await Http.GetFromJsonAsync<T>($"/api/v1/{path}", Report.Json))!;
}
