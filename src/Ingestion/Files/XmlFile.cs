using System.Xml;
using System.Xml.Linq;
using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion.Files;

/// <summary>An XML document that is well-formed, has no entities and is not too deep. Names match in any namespace.</summary>
internal sealed class XmlFile
{
    private static readonly XmlReaderSettings Settings =
        new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, CloseInput = true };

    private readonly Func<TextReader> _open;

    public XmlFile(string source, Func<TextReader> open)
    {
        Source = source;
        _open = open;
        try
        {
            using var reader = XmlReader.Create(open(), Settings);
            var values = 0;
            while (reader.Read())
            {
                values += reader.NodeType == XmlNodeType.EndElement ? 0 : 1 + reader.AttributeCount;
                InputLimit.DocumentValues.Check(values, source);
                InputLimit.XmlDepth.Check(reader.NodeType == XmlNodeType.Element ? reader.Depth + 1 : 0, source);
            }
        }
        catch (XmlException error)
        {
            throw new RefusedException(error.Message.Contains("DTD", StringComparison.Ordinal)
                ? $"{source} has a DOCTYPE, but XML entities are not read; remove it"
                : $"{source} is not well-formed XML: {error.Message}");
        }
    }

    public string Source { get; }

    public static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name);

    public static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    public static int LineOf(IXmlLineInfo element) => element.LineNumber;

    public XElement Root()
    {
        using var reader = XmlReader.Create(_open(), Settings);
        return XElement.Load(reader, LoadOptions.SetLineInfo);
    }

    public XElement Child(XElement parent, string name) =>
        Children(parent, name).FirstOrDefault() ?? throw Refusal(parent, $"{parent.Name.LocalName} has no {name}");

    /// <summary>Parses the text of a child element.</summary>
    /// <param name="expected">Describes a valid value, for the error message.</param>
    public T Value<T>(XElement parent, string name, string expected, Func<string, T?> parse)
        where T : struct
    {
        var element = Child(parent, name);
        return parse(element.Value.Trim())
            ?? throw Refusal(element, $"{name} is {ReadContext.Excerpt(element.Value)}; expected {expected}");
    }

    public RefusedException Refusal(XElement element, string problem) => new($"{Source}, line {LineOf(element)}: {problem}");
}
