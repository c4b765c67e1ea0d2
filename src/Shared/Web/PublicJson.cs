using System.Text.Json;
using System.Text.Json.Serialization;

namespace RiskPipeline.Shared.Web;

/// <summary>The JSON that users see, over HTTP and on the broker. Its names are the column names.</summary>
public static class PublicJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new());

    internal static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));
        return options;
    }
}
