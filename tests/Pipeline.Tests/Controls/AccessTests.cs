using System.Security.Cryptography;
using Microsoft.IdentityModel.Tokens;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Controls;

/// <summary>Named keys, tokens and roles.</summary>
public sealed class AccessTests : ControlTest
{
    private const string Readers = "read trade control";
    private const string BookKeepers = "feed trade";

    private static readonly string[] RoleNames = ["read", "feed", "trade", "control"];

    // Every route that is not a plain GET must be listed, so a new one fails the test until its roles have been decided.
    private static readonly Dictionary<string, string> RolesByRoute = new (string Roles, string[] Routes)[]
    {
        ("read feed trade control", ["get status", "get caller"]),
        (Readers, ["post what-if", "post what-if/surface", "post stress"]),
        ("feed trade control", ["post quotes"]),
        (BookKeepers, ["post trades", "post trade-events", "post collateral-balances", "post netting-sets", "post entities"]),
        (BookKeepers, ["post indices", "post holidays", "post conventions", "post correlations", "post calibrations"]),
        ("trade control", ["post price-overrides", "post scenarios", "post check"]),
        ("control", ["post settings", "post limits", "post tolerances", "put business-date", "post closes"]),
        ("control", ["post verify-prices", "post closes/cancel"]),
        ("control", ["post sign-off", "post reopen", "post void", "post approve", "post reject"]),
    }.SelectMany(group => group.Routes, (group, route) => (route, group.Roles)).ToDictionary();

    [Fact]
    public async Task Every_route_admits_its_roles_by_key_and_by_token_and_no_spoilt_token()
    {
        await using var provider = await MockProvider.Start();
        using var foreignKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        Array.ForEach(RoleNames, role => AddKey(role, role));
        AddKey("old", "control");
        Desk.Settings["Api:Keys:old:Expires"] = "2025-01-31";
        await using var service = await ServeWith(provider);
        string Spoilt(Action<SecurityTokenDescriptor> change) => provider.Token("eve", "control", change);
        string[] invalid =
        [
            "", "unknown", KeyOf("old"),
            Spoilt(token => token.Expires = DateTime.UtcNow.AddMinutes(-1)),
            Spoilt(token => token.SigningCredentials = MockProvider.SignedWith(foreignKey)),
            Spoilt(token => token.SigningCredentials = null),
            Spoilt(token => token.Audience = "another-service"),
            Spoilt(token => token.Issuer = $"{provider.Url}/another-realm"),
        ];
        var callers = RoleNames.Append("none").Select(role => (Role: role, Secret: provider.Token("ana", role)))
            .Concat(RoleNames.Select(role => (Role: role, Secret: KeyOf(role)))).ToList();
        var routes = (
            from path in (await service.Get("/openapi/v1.json", Bearer(KeyOf("read")))).Json
                .GetProperty("paths").EnumerateObject()
            where !path.Name.StartsWith("/health", StringComparison.Ordinal)
            from method in path.Value.EnumerateObject()
            select (Method: method.Name, Path: path.Name)).Append((Method: "get", Path: "/metrics")).ToList();

        foreach (var (method, path) in routes)
        {
            var name = $"{method} {path.Replace("/api/v1/", "")}";
            var allowed = (method == "get" ? RolesByRoute.GetValueOrDefault(name, Readers) : RolesByRoute[name]).Split(' ');
            async Task<(string, string)> Outcome(string secret) =>
                (name, (int)(await service.Send(HttpMethod.Parse(method), $"{path}?x=1", null, Bearer(secret))).Status switch
                {
                    401 => "unauthenticated",
                    403 => "forbidden",
                    < 500 => "admitted",
                    _ => "failed",
                });

            await Assert.AllAsync(invalid, async secret => Assert.Equal((name, "unauthenticated"), await Outcome(secret)));
            await Assert.AllAsync(callers, async caller =>
                Assert.Equal((name, allowed.Contains(caller.Role) ? "admitted" : "forbidden"), await Outcome(caller.Secret)));
        }

        Assert.Empty(RolesByRoute.Keys.Except(routes.Select(route => $"{route.Method} {route.Path.Replace("/api/v1/", "")}")));
    }

    [Fact]
    public async Task The_log_names_the_holder_of_a_key_or_a_token_who_cannot_act_as_another()
    {
        await using var provider = await MockProvider.Start();
        await ImportBook("setting,value\nsecond_approval,true");
        AddKey("vendor", "feed");
        AddKey("tom-old", "trade,control", user: "tom");
        AddKey("tom-new", "trade,control", user: "tom");
        Desk.Settings["Api:Key"] = KeyOf("shared");
        await using var service = await ServeWith(provider);
        async Task<int> Post(string path, string body, string secret, params (string, string)[] headers) =>
            (int)(await service.Post(path, body, [Bearer(secret), .. headers])).Status;
        async Task<string> Ask(double spread, string secret, params (string, string)[] headers) =>
            RequestOf(await service.Post("quotes", Override(spread), [Bearer(secret), .. headers]));

        Assert.Equal(403, await Post("quotes", Override(250), KeyOf("vendor")));
        Assert.Equal(403, await Post("quotes", Spread(210), KeyOf("tom-old")));
        Assert.Equal(202, await Post("quotes", Spread(210), KeyOf("vendor")));
        var toms = await Ask(250, KeyOf("tom-old"));
        Assert.Equal(403, await Post("approve", toms, KeyOf("tom-new")));
        Assert.Equal(403, await Post("approve", toms, KeyOf("tom-new"), ("Riskpipe-User", "ana")));
        Assert.Equal(200, await Post("approve", toms, provider.Token("ana", "control")));
        var bens = await Ask(260, KeyOf("shared"), ("Riskpipe-User", "ben"));
        Assert.Equal(403, await Post("approve", bens, KeyOf("shared"), ("Riskpipe-User", "eve")));
        var feed = await service.Post($"trades?population={Day}", Trades(Cds("A")), Bearer(KeyOf("vendor")));

        Assert.Equal("""["Z"]""", feed.Json.GetProperty("missing_trades").GetRawText());
        var log = Line.Parse((await service.Get("audit?limit=10", Bearer(KeyOf("tom-new")))).Body);
        Assert.Equal(
            [
                "import: vendor, key vendor", "import: tom, key tom-old", "request: tom, key tom-old",
                "import: ana, token id-of-ana",
                "override: tom, key tom-old", "approve: ana, token id-of-ana",
                "import: ben, key Api__Key", "request: ben, key Api__Key",
                "import: vendor, key vendor", "missing_trade: vendor, key vendor",
            ],
            log.Select(line => $"{line.Text("action")}: {line.Text("actor")}, {line.Text("credential")}"));
        Assert.Equal(250, (await Eventually.Get(
            async () => Line.Parse((await service.Get("results?id=A&measure=par_spread_bp", Bearer(KeyOf("tom-new")))).Body),
            rows => rows is [var row] && row["value"] > 210.5))[0]["value"], 0.01);
    }

    [Theory]
    [InlineData("Api__Keys__a__Key must be a secret", "Api:Keys:a:Key=short", "Api:Keys:a:Roles=read")]
    [InlineData("Api__Keys__a__Roles is 'admin'", "Api:Keys:a:Key=0123456789abcdef", "Api:Keys:a:Roles=admin")]
    [InlineData("give each key its own", "Api:Keys:a:Key=0123456789abcdef", "Api:Key=0123456789abcdef")]
    [InlineData("Api", "Api:Keys:a=0123456789abcdef", "Api:Key=k")]
    [InlineData("Api__Oidc__Audience is not set", "Api:Oidc:Authority=http://127.0.0.1:1", "Api:Key=k")]
    [InlineData("Api__Oidc__Authority must be", "Api:Oidc:Audience=riskpipe", "Api:Key=k")]
    public async Task Credentials_that_are_incomplete_keep_the_service_from_starting(string message, string first, string second)
    {
        foreach (var setting in new[] { first.Split('='), second.Split('=') })
        {
            Desk.Settings[setting[0]] = setting[1];
        }

        var refusal = await Assert.ThrowsAsync<Shared.RefusedException>(() => Desk.Serve());

        Assert.Contains(message, refusal.Message);
        Assert.DoesNotContain("0123456789abcdef", refusal.Message);
    }

    private static string RequestOf(Answer receipt) => $$"""{"request":{{receipt.Json.GetProperty("requests")[0]}}}""";

    private static string KeyOf(string name) => $"the-secret-key-of-{name}";

    private static (string, string) Bearer(string secret) => ("Authorization", $"Bearer {secret}");

    private void AddKey(string name, string roles, string? user = null)
    {
        Desk.Settings[$"Api:Keys:{name}:Key"] = KeyOf(name);
        Desk.Settings[$"Api:Keys:{name}:Roles"] = roles;
        Desk.Settings[$"Api:Keys:{name}:User"] = user;
    }

    private Task<RunningService> ServeWith(MockProvider provider)
    {
        Desk.Settings["Api:Oidc:Authority"] = provider.Url;
        Desk.Settings["Api:Oidc:Audience"] = MockProvider.Audience;
        return Desk.Serve();
    }
}
