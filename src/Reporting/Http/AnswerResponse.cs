using System.Net.Mime;
using Microsoft.AspNetCore.Http;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Reporting.Http;

/// <summary>Responds with an <see cref="Answer"/> in the format that the request asks for.</summary>
internal static class AnswerResponse
{
    public static Column Format { get; } = Column.Choice("format", "json", "csv", "table");

    public static IResult Of(Cells query, Answer answer)
    {
        var format = query.Text(Format) ?? "json";
        var mediaType = format switch
        {
            "csv" => MediaTypeNames.Text.Csv,
            "table" => MediaTypeNames.Text.Plain,
            _ => MediaTypeNames.Application.Json,
        };
        using var text = new StringWriter();
        answer.Write(text, format);
        return TypedResults.Text(text.ToString(), $"{mediaType}; charset=utf-8");
    }
}
