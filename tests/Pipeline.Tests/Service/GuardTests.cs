using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>API keys, the Host and Origin check, and the limits on requests.</summary>
public sealed class GuardTests : ServiceTest
{
    [Theory]
    [InlineData("GET", "/health/live", null, 200)]
    [InlineData("GET", "/health/ready", null, 200)]
    [InlineData("GET", "status", null, 401)]
    [InlineData("GET", "/metrics", null, 401)]
    [InlineData("GET", "/openapi/v1.json", "wrong", 401)]
    [InlineData("GET", "/", "", 401)]
    [InlineData("GET", "/assets/main.js", null, 200)]
    [InlineData("GET", "summaries?scope=trade", null, 401)]
    [InlineData("GET", "status", "reader", 200)]
    [InlineData("POST", "quotes", "reader", 403)]
    [InlineData("POST", "closes", "reader", 403)]
    [InlineData("POST", "what-if", "reader", 400)]
    [InlineData("POST", "stress", "reader", 400)]
    [InlineData("POST", "what-if", null, 401)]
    [InlineData("GET", "no-such-route", null, 401)]
    [InlineData("GET", "/", "reader", 200)]
    [InlineData("POST", "quotes", "writer", 202)]
    public async Task A_key_opens_what_it_is_for(string method, string path, string? key, int status)
    {
        Desk.Settings["Api:Key"] = "writer";
        Desk.Settings["Api:ReadKey"] = "reader";
        await using var service = await Desk.Serve();

        var answer = await service.Send(
            new(method), path, method == "POST" ? Tick(1) : null, key is null ? [] : [("Authorization", $"Bearer {key}")]);

        Assert.Equal(status, (int)answer.Status);
    }

    [Fact]
    public async Task Without_the_key_a_browser_gets_the_page_and_a_program_gets_problem_details()
    {
        Desk.Settings["Api:Key"] = "writer";
        await using var service = await Desk.Serve();

        var browser = await service.Send(HttpMethod.Get, "/", null, ("Accept", "text/html"));
        var program = await service.Get("/");

        Assert.Equal((401, 401), ((int)browser.Status, (int)program.Status));
        Assert.Contains("<main", browser.Body);
        Assert.Contains("Authorization: Bearer KEY", program.Detail);
    }

    [Fact]
    public async Task An_open_stream_counts_against_the_limit_on_streams_and_not_that_on_requests()
    {
        Desk.Settings["Api:MaxOpenStreams"] = "1";
        Desk.Settings["Api:MaxOpenRequests"] = "1";
        await using var service = await Desk.Serve();
        using var first = await service.Http.GetAsync("/api/v1/events", HttpCompletionOption.ResponseHeadersRead, Cancellation);

        using var second = await service.Http.GetAsync("/api/v1/events", Cancellation);

        Assert.Equal((200, 429), ((int)first.StatusCode, (int)second.StatusCode));
        Assert.Equal(TimeSpan.FromSeconds(1), second.Headers.RetryAfter?.Delta);
        Assert.Contains("Api__MaxOpenStreams", await second.Content.ReadAsStringAsync(Cancellation));
        Assert.Equal(200, (int)(await service.Get("status")).Status);
    }

    [Fact]
    public async Task Without_a_key_a_web_page_cannot_post_quotes()
    {
        await using var service = await Desk.Serve();
        async Task<int> Post(string header, string value) => (int)(await service.Post("quotes", Tick(1), (header, value))).Status;

        Assert.Equal(403, await Post("Origin", "https://elsewhere.example"));
        Assert.Equal(403, await Post("Origin", "http://127.0.0.1:1"));
        Assert.Equal(403, await Post("Origin", "null"));
        Assert.Equal(403, await Post("Host", "elsewhere.example"));
        Assert.Equal(0, (await service.Status()).QuotesStored);
        Assert.Equal(202, await Post("Origin", service.Url));
    }

    [Theory]
    [InlineData("MaxBodyBytes", "50", 413)]
    [InlineData("MaxRows", "4", 413)]
    [InlineData("MaxJsonDepth", "3", 413)]
    [InlineData("MaxOpenStreams", "0", 429)]
    public async Task Past_a_limit_the_answer_names_it(string limit, string value, int status)
    {
        Desk.Settings[$"Api:{limit}"] = value;
        await using var service = await Desk.Serve();

        var body = limit == "MaxJsonDepth" ? "[[[[]]]]" : Market();
        var answer = await (status == 429 ? service.Get("events") : service.Post("quotes", body));

        Assert.Equal(status, (int)answer.Status);
        Assert.Contains($"limit of {value} ", answer.Detail);
        Assert.Contains($"Api__{limit}", answer.Detail);
    }

    [Fact]
    public async Task A_history_is_counted_in_quotes()
    {
        Desk.Settings["Api:MaxRows"] = "3";
        await using var service = await Desk.Serve();

        var answer = await service.Post("quotes?kind=share_price", "date,ACME,ZETA\n2025-02-10,10,20\n2025-02-11,11,21");

        Assert.Equal(413, (int)answer.Status);
        Assert.Contains("limit of 3 quotes", answer.Detail);
    }

    [Fact]
    public async Task Too_many_requests_are_refused_while_health_checks_pass()
    {
        Desk.Settings["Api:MaxRequestsPerSecond"] = "1";
        await using var service = await Desk.Serve();

        var refused = await Eventually.Get(() => service.Get("status"), answer => (int)answer.Status == 429);

        Assert.Contains("Api__MaxRequestsPerSecond", refused.Detail);
        Assert.Equal(200, (int)(await service.Get("/health/live")).Status);
    }
}
