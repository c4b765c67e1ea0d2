using System.Text;
using System.Text.Json;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Files;

/// <summary>Reads a JSON array of objects, or one object, as rows under a header of the objects' names.</summary>
internal static class JsonSheet
{
    // No table has this many columns. Without a limit, rows that all differ in their names would take quadratic memory.
    private const int MaximumColumns = 200;

    public static Sheet Read(string source, ReadOnlySpan<byte> content, ApiOptions limits)
    {
        var json = content.StartsWith(Encoding.UTF8.Preamble) ? content[Encoding.UTF8.Preamble.Length..] : content;
        try
        {
            CheckSize(source, json, limits.MaxJsonDepth);
            var root = JsonElement.Parse(json, new() { AllowDuplicateProperties = false });
            return Read(source, root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray()] : [root]);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new RefusedException($"{source} is not valid JSON: {error.Message}");
        }
    }

    private static Sheet Read(string source, List<JsonElement> objects)
    {
        var names = new OrderedDictionary<string, int>();
        var rows = new List<(string? Text, bool IsNumber)[]>();
        foreach (var (index, row) in objects.Index())
        {
            RefusedException Refusal(string problem) => new($"{source}, row {index + 1}: {problem}");

            if (row.ValueKind != JsonValueKind.Object)
            {
                throw Refusal("expected an object");
            }

            var cells = new (string? Text, bool IsNumber)[names.Count];
            foreach (var field in row.EnumerateObject())
            {
                if (names.TryAdd(field.Name, names.Count, out var column))
                {
                    if (names.Count > MaximumColumns)
                    {
                        throw Refusal($"over {MaximumColumns} names");
                    }

                    Array.Resize(ref cells, names.Count);
                }

                cells[column] = field.Value.ValueKind switch
                {
                    JsonValueKind.Object or JsonValueKind.Array => throw Refusal($"{field.Name} must be text, a number or null"),
                    var kind => (field.Value.ToString().Trim(), kind == JsonValueKind.Number),
                };
            }

            rows.Add(cells);
        }

        TextRow Padded((string? Text, bool IsNumber)[] cells, int index)
        {
            Array.Resize(ref cells, names.Count);
            var texts = Array.ConvertAll(cells, cell => cell.Text ?? "");
            return new(index + 1, texts, Array.ConvertAll(cells, cell => cell.IsNumber));
        }

        List<TextRow> all = rows.Count == 0 ? [] : [new(1, [.. names.Keys]), .. rows.Select(Padded)];
        return new(source, all, "JSON") { IsJson = true };
    }

    private static void CheckSize(string source, ReadOnlySpan<byte> json, int limit)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = limit + 1 });
        var values = 0;
        while (reader.Read())
        {
            if (reader.TokenType is not (JsonTokenType.PropertyName or JsonTokenType.EndObject))
            {
                InputLimit.DocumentValues.Check(++values, source);
            }

            if (reader is { TokenType: JsonTokenType.StartArray or JsonTokenType.StartObject } && reader.CurrentDepth >= limit)
            {
                throw ApiOptions.LimitExceeded(nameof(ApiOptions.MaxJsonDepth), limit, "levels of JSON");
            }
        }
    }
}
