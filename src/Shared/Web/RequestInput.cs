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
    /// <summary>A mistyped filter is refused, because ignoring it would answer another question.</summary>
    public static Cells Parameters(this HttpRequest request, params Column[] known) => Read(
        request.Query.Select(each =>
            (each.Key, each.Value is [var only] ? only : throw new RefusedException($"{each.Key} is given twice"))),
        known);

    /// <summary>The fields of a small JSON object.</summary>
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

    public static RouteHandlerBuilder WithParameters(this RouteHandlerBuilder route, params Column[] known) =>
        route.Describe(operation => operation.Parameters =
        [
            .. known.Select(column =>
                new OpenApiParameter { Name = column.Name, In = ParameterLocation.Query, Schema = Text(column) }),
        ]);

    public static RouteHandlerBuilder WithFields(this RouteHandlerBuilder route, params Column[] known) =>
        route.WithBody(new() { ["application/json"] = new() { Schema = RowSchema(known, known) } });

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

    private static OpenApiSchema Text(Column column) => new() { Type = JsonSchemaType.String, Description = column.Expected };

    private static Cells Read(IEnumerable<(string Name, string? Text)> given, Column[] known) => new((
        from each in given
        let column = Array.Find(known, column => Names.Match(column.Name, each.Name))
            ?? throw new RefusedException(
                $"'{each.Name}' is not known; this route takes {string.Join(", ", known.Select(one => one.Name))}")
        where !string.IsNullOrEmpty(each.Text)
        let canonical = column.Canonical(each.Text!) ?? throw new RefusedException($"{column.Name} must be {column.Expected}")
        select (column.Name, canonical))
        .DistinctBy(cell => cell.Name).ToDictionary());
}
