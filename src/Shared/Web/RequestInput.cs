using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.OpenApi;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Web;

/// <summary>
/// Reads a request's parameters as the cells of a row, so that they are checked and explained as a table's are.
/// </summary>
public static class RequestInput
{
    /// <summary>
    /// Reads the query string. An unknown parameter is refused, since ignoring it would answer another question.
    /// </summary>
    public static Cells Parameters(this HttpRequest request, params Column[] known)
    {
        if (request.Query.FirstOrDefault(parameter => parameter.Value.Count != 1).Key is { } repeated)
        {
            throw new RefusedException($"{repeated} is given twice");
        }

        return Read(request.Query.Select(parameter => (parameter.Key, parameter.Value[0])), known);
    }

    /// <summary>The text of a parameter that the route cannot do without.</summary>
    public static string RequiredParameter(this Cells query, Column column) =>
        query.Text(column) ?? throw new RefusedException($"{column.Name} is missing; expected {column.Expected}");

    /// <summary>Reads a body that is one small JSON object.</summary>
    public static async Task<Cells> Fields(this HttpRequest request, params Column[] known)
    {
        var expected = $"expected a JSON object with {string.Join(", ", known.Select(column => column.Name))}";
        if (!request.HasJsonContentType())
        {
            throw new RefusedException($"the Content-Type is not application/json; {expected}", Refusal.WrongFormat);
        }

        try
        {
            using var body = await JsonDocument.ParseAsync(request.Body, new() { AllowDuplicateProperties = false });
            return Read(body.RootElement.EnumerateObject().Select(field => (field.Name, (string?)field.Value.ToString())), known);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new RefusedException($"the body cannot be read; {expected}");
        }
    }

    public static async Task<byte[]> Content(this HttpRequest request)
    {
        using var content = new MemoryStream();
        await request.Body.CopyToAsync(content, request.HttpContext.RequestAborted);
        return content.ToArray();
    }

    /// <summary>Lists the route's query parameters in the OpenAPI document.</summary>
    public static RouteHandlerBuilder WithParameters(this RouteHandlerBuilder route, params Column[] known) =>
        route.Describe(operation => operation.Parameters =
        [
            .. known.Select(column =>
                new OpenApiParameter { Name = column.Name, In = ParameterLocation.Query, Schema = TextSchema(column) }),
        ]);

    /// <summary>Describes the route's body in the OpenAPI document, as an object with these fields.</summary>
    public static RouteHandlerBuilder WithFields(this RouteHandlerBuilder route, params Column[] known) =>
        route.WithBody(new() { ["application/json"] = new() { Schema = RowSchema(known, known) } });

    /// <summary>Describes a body of which only the first fields are required.</summary>
    public static RouteHandlerBuilder WithFields(this RouteHandlerBuilder route, Column[] known, int required) =>
        route.WithBody(new() { ["application/json"] = new() { Schema = RowSchema(known[..required], known) } });

    public static RouteHandlerBuilder WithBody(this RouteHandlerBuilder route, Dictionary<string, OpenApiMediaType> content) =>
        route.Describe(operation => operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content });

    public static RouteHandlerBuilder Describe(this RouteHandlerBuilder route, Action<OpenApiOperation> change) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            change(operation);
            return Task.CompletedTask;
        });

    public static OpenApiSchema RowSchema(IEnumerable<Column> required, IEnumerable<Column> all) => new()
    {
        Type = JsonSchemaType.Object,
        Required = required.Select(column => column.Name).ToHashSet(),
        Properties = all.DistinctBy(column => column.Name)
            .ToDictionary(column => column.Name, IOpenApiSchema (column) => new OpenApiSchema { Description = column.Expected }),
        AdditionalPropertiesAllowed = false,
    };

    private static OpenApiSchema TextSchema(Column column) =>
        new() { Type = JsonSchemaType.String, Description = column.Expected };

    private static Cells Read(IEnumerable<(string Name, string? Text)> values, Column[] known)
    {
        var cells = new Dictionary<string, string>();
        foreach (var (name, text) in values)
        {
            var column = Array.Find(known, candidate => Names.Match(candidate.Name, name));
            if (column is null)
            {
                var knownNames = string.Join(", ", known.Select(candidate => candidate.Name));
                throw new RefusedException($"'{name}' is not known; this route takes {knownNames}");
            }

            if (!string.IsNullOrEmpty(text))
            {
                var canonical = column.Canonical(text) ?? throw new RefusedException($"{column.Name} must be {column.Expected}");
                cells.TryAdd(column.Name, canonical);
            }
        }

        return new(cells);
    }
}
