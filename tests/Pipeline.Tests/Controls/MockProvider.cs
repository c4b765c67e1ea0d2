using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace RiskPipeline.Pipeline.Tests.Controls;

/// <summary>An OpenID Connect provider on loopback, which publishes its signing key and issues tokens.</summary>
internal sealed class MockProvider : IAsyncDisposable
{
    public const string Audience = "riskpipe";

    private readonly ECDsa _key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
    private readonly WebApplication _app;

    private MockProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        _app = builder.Build();
        var point = _key.ExportParameters(includePrivateParameters: false).Q;
        var x = Base64UrlEncoder.Encode(point.X);
        var y = Base64UrlEncoder.Encode(point.Y);
        var key = new { kty = "EC", crv = "P-256", kid = "1", x, y };
        _app.MapGet("/.well-known/openid-configuration", () => new { issuer = Url, jwks_uri = $"{Url}/keys" });
        _app.MapGet("/keys", () => new { keys = new[] { key } });
    }

    public string Url => _app.Urls.First();

    public static async Task<MockProvider> Start()
    {
        var provider = new MockProvider();
        await provider._app.StartAsync();
        return provider;
    }

    public static SigningCredentials SignedWith(ECDsa key) =>
        new(new ECDsaSecurityKey(key) { KeyId = "1" }, SecurityAlgorithms.EcdsaSha256);

    /// <summary>Issues a token that is valid unless <paramref name="change"/> spoils it.</summary>
    public string Token(string name, string role, Action<SecurityTokenDescriptor>? change = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Url,
            Audience = Audience,
            NotBefore = DateTime.UtcNow.AddHours(-1),
            Expires = DateTime.UtcNow.AddHours(1),
            SigningCredentials = SignedWith(_key),
            Claims = new Dictionary<string, object>
            {
                ["sub"] = $"id-of-{name}",
                ["preferred_username"] = name,
                ["roles"] = new[] { "of-another-program", role },
            },
        };
        change?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _key.Dispose();
    }
}
