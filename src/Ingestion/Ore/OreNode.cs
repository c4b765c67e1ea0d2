using System.Xml.Linq;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>
/// An element of one of ORE's XML files. As in ORE, an empty element is the same as none. Each value that is read is marked, so
/// that a term which no reader knows can be found afterwards.
/// </summary>
internal sealed class OreNode(XElement element, OreDocument document)
{
    public OreDocument Document => document;

    public string Name => element.Name.LocalName;

    public int Line => XmlFile.LineOf(element);

    public string Value
    {
        get
        {
            MarkAsRead(element);
            return element.Value.Trim();
        }
    }

    /// <summary>The element without its layout, which is equal for elements that say the same.</summary>
    public string Content => element.ToString(SaveOptions.DisableFormatting);

    public string? Attribute(string name) => XmlFile.Attribute(element, name)?.Trim() is { Length: > 0 } text ? text : null;

    public IEnumerable<OreNode> Children() => element.Elements()
        .Where(child => child.HasAttributes || !string.IsNullOrWhiteSpace(child.Value))
        .Select(child => new OreNode(child, document));

    /// <summary>The elements at a path such as <c>Rates/Rate</c>.</summary>
    public IEnumerable<OreNode> Children(string path) => path.Split('/').Aggregate(
        (IEnumerable<OreNode>)[this],
        (parents, name) => parents.SelectMany(parent => parent.Children()).Where(child => child.Name == name));

    public OreNode? Child(string path) => Children(path).FirstOrDefault();

    public OreNode Required(string path) => Child(path) ?? throw Error($"{Name} has no {path}");

    public string? Text(string path) => Child(path)?.Value;

    public double? Number(string path) => Child(path)?.AsNumber();

    public DateOnly? Date(string path) => Child(path)?.AsDate();

    public bool? Flag(string path) => Child(path)?.AsFlag();

    /// <summary>The items of a list that is separated by commas.</summary>
    public string[] List(string path) =>
        Text(path)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public double AsNumber() => CellText.Number(Value) ?? throw Malformed("a number");

    public DateOnly AsDate() => OreTerms.Date(Value) ?? throw Malformed("a date such as 2016-02-05");

    public bool AsFlag() => OreTerms.Flag(Value) ?? throw Malformed("true or false");

    public Tenor AsPeriod() => OreTerms.Period(Value) ?? throw Malformed("a period such as 6M");

    /// <summary>A number of days, written as 2 or as 2D.</summary>
    public int AsDays() => (OreTerms.Period(Value) ?? OreTerms.Period(Value + "D")) is { Months: 0, Days: var days }
        ? days
        : throw Malformed("a number of days");

    /// <summary>Marks elements that change no figure as read.</summary>
    public void Ignore(params string[] paths)
    {
        foreach (var child in paths.SelectMany(Children))
        {
            child.MarkAllAsRead();
        }
    }

    /// <summary>Throws unless an element is absent or has one of the values that we can honour.</summary>
    public void Expect(string path, params string[] values)
    {
        if (Child(path) is { } child && !values.Contains(child.Value, Names.Comparer))
        {
            throw child.Unsupported();
        }
    }

    /// <summary>Throws if a value under this element has not been read. A flag that is off adds no term.</summary>
    public void RequireAllRead()
    {
        var unread = element.Descendants().FirstOrDefault(
            leaf => !leaf.HasElements && leaf.Annotation<ReadMark>() is null && leaf.Value.Trim() is not "" and var text
                && (text == "0" || OreTerms.Flag(text) != false));
        if (unread is not null)
        {
            var path = $"{unread.Parent!.Name.LocalName}/{unread.Name.LocalName}";
            throw new OreNode(unread, document).Error($"{path} is not supported");
        }
    }

    public UntranslatableException Unsupported() => Error($"{Name} {ReadContext.Excerpt(Value)} is not supported");

    public UntranslatableException Error(string reason) => new(reason) { Location = $"{document.Context.Source}, line {Line}" };

    public void Warn(string warning) => document.Context.Warn($"line {Line}: {warning}");

    private static void MarkAsRead(XElement read)
    {
        if (read.Annotation<ReadMark>() is null)
        {
            read.AddAnnotation(new ReadMark());
        }
    }

    private void MarkAllAsRead()
    {
        foreach (var descendant in element.DescendantsAndSelf())
        {
            MarkAsRead(descendant);
        }
    }

    private UntranslatableException Malformed(string expected) =>
        Error($"{Name} is {ReadContext.Excerpt(Value)}; expected {expected}");

    private sealed class ReadMark;
}
