using System.Xml.Linq;

namespace RiskPipeline.Pipeline.Tests.Ore;

/// <summary>Writes ORE's XML briefly, so that a test shows only the terms that it is about.</summary>
internal static class OreXml
{
    /// <summary>An element whose children are XML, or are written as <c>Name=value</c> or <c>Outer/Inner=value</c>.</summary>
    public static string Node(string name, params string[] children) =>
        $"<{name}>{string.Concat(children.Select(Child))}</{name.Split(' ')[0]}>\n";

    /// <summary>The children that a text lists with spaces between them.</summary>
    public static string Terms(string terms) =>
        string.Concat(terms.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Child));

    public static string Parameters(string name, string parameters) => Node(
        name,
        [.. parameters.Split(' ').Select(pair => pair.Split('='))
            .Select(pair => $"<Parameter name='{pair[0]}'>{pair[1]}</Parameter>")]);

    public static string Portfolio(params string[] trades) => Node("Portfolio", trades);

    public static string Trade(string id, string type, params string[] data) => Node(
        $"Trade id='{id}'",
        $"TradeType={type}",
        Node("Envelope", "CounterParty=CLIENT", "NettingSetId=NS"),
        Node(type == "SyntheticCDO" ? "CdoData" : $"{type}Data", data));

    public static string Rules(string tenor, string start = "2025-02-13", string end = "2030-02-13", string more = "") => Node(
        "ScheduleData",
        Node("Rules", Terms($"{more} StartDate={start} EndDate={end} Tenor={tenor} Calendar=TARGET Convention=MF")))
        .WithoutRepeats();

    /// <summary>A leg of ten million euros that we pay, unless its further terms say otherwise.</summary>
    public static string Fixed(string rate, string schedule, params string[] more) =>
        Leg("Fixed", [.. more, Terms($"Payer=true DayCounter=30/360 FixedLegData/Rates/Rate={rate}"), schedule]);

    /// <summary>A leg of ten million euros that we receive, unless its further terms say otherwise.</summary>
    /// <param name="index">The index, and after a space any other terms of the floating rate.</param>
    public static string Floating(string index, string schedule, params string[] more) => Leg(
        "Floating", [.. more, Terms("Payer=false DayCounter=A360"), Node("FloatingLegData", Terms($"Index={index}")), schedule]);

    public static string Option(string terms) =>
        Node("OptionData", Terms($"{terms} LongShort=Long Style=European")).WithoutRepeats();

    /// <summary>Five years of protection that we buy on ten million euros.</summary>
    public static string Premium(string start = "2024-12-20") =>
        Fixed("0.01", Rules("3M", start, "2029-12-05", "Rule=CDS2015"), "DayCounter=A360");

    private static string Leg(string type, string[] terms) =>
        Node("LegData", [.. terms, Terms($"LegType={type} Currency=EUR Notionals/Notional=10000000")]).WithoutRepeats();

    /// <summary>Keeps the first of the elements with one name, so that a test's own terms replace the usual ones.</summary>
    private static string WithoutRepeats(this string xml)
    {
        var root = XElement.Parse(xml);
        string[] withUsualTerms = ["LegData", "Rules", "OptionData"];
        foreach (var parent in root.DescendantsAndSelf().Where(node => withUsualTerms.Contains(node.Name.LocalName)))
        {
            parent.ReplaceNodes(parent.Elements().DistinctBy(child => child.Name).ToList());
        }

        return root.ToString(SaveOptions.DisableFormatting);
    }

    private static string Child(string text) => text.Split('=', 2) is [var path, var value] && !text.StartsWith('<')
        ? path.Split('/').Reverse().Aggregate(value, (inner, name) => $"<{name}>{inner}</{name}>")
        : text;
}
