using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>
/// ORE's three files of market configuration. Today's market names a curve for each purpose, the curve configuration lists its
/// quotes, and the conventions give their terms.
/// </summary>
internal sealed class OreConfiguration
{
    private const string Default = "default";

    private static readonly string[] KeyAttributes = ["currency", "name", "pair", "key"];

    private readonly OreFiles _files;
    private readonly string _pricing;
    private readonly ILookup<(string Kind, string? Id), OreNode> _curves;
    private readonly ILookup<string?, OreNode> _conventions;
    private readonly Dictionary<string, List<(string Key, string CurveId)>> _sections = [];

    public OreConfiguration(OreFiles files)
    {
        _files = files;
        _pricing = ConfigurationFor("pricing");
        _curves = files.Roots(OreFiles.Curves).SelectMany(root => root.Children()).SelectMany(section => section.Children())
            .ToLookup(curve => (curve.Name, curve.Text("CurveId")));
        _conventions = files.Roots(OreFiles.Conventions).SelectMany(root => root.Children()).ToLookup(node => node.Text("Id"));
    }

    /// <summary>Whether ORE simulates on other discount curves than it prices on.</summary>
    public bool SimulatesOnOtherCurves =>
        SectionId("DiscountingCurves", ConfigurationFor("simulation")) != SectionId("DiscountingCurves", _pricing);

    /// <summary>What a section of today's market, such as DiscountingCurves, holds under the pricing configuration.</summary>
    public List<(string Key, string CurveId)> Entries(string section)
    {
        if (!_sections.TryGetValue(section, out var entries))
        {
            string[] ids = [SectionId(section, _pricing), SectionId(section, Default)];
            entries =
            [
                .. from id in ids.Distinct()
                   from node in _files.Elements(OreFiles.TodaysMarket, section)
                   where (node.Attribute("id") ?? Default) == id
                   from entry in node.Children()
                   let key = KeyAttributes.Select(entry.Attribute).FirstOrDefault(text => text is not null)
                   select (key ?? "", entry.Value.Split('/')[^1]),
            ];
            _sections[section] = entries;
        }

        return entries;
    }

    public string? CurveId(string section, string key) => Entries(section).Find(entry => Names.Match(entry.Key, key)).CurveId;

    /// <summary>The id of the curve that projects a rate, or null if today's market has none.</summary>
    public string? CurveId(OreIndex index) =>
        Entries("IndexForwardingCurves").Find(entry => OreIndex.Parse(entry.Key) == index).CurveId;

    /// <summary>The configuration of a curve, such as a YieldCurve, or null if there is none with that id.</summary>
    public OreNode? Curve(string kind, string? id) => id is null ? null : _curves[(kind, id)].LastOrDefault();

    /// <summary>The configuration of the curve that a section of today's market gives for the first key that it has.</summary>
    public OreNode RequiredCurve(string section, string kind, params string[] keys) =>
        Curve(kind, keys.Select(key => CurveId(section, key)).FirstOrDefault(id => id is not null))
        ?? throw new UntranslatableException($"ORE's market has no {kind} for {keys[^1]}");

    public OreNode? Convention(string? id) => id is null ? null : _conventions[id].LastOrDefault();

    public OreNode ConventionOf(OreNode segment) => Convention(segment.Required("Conventions").Value)
        ?? throw segment.Error($"the conventions {segment.Text("Conventions")} are not defined");

    /// <summary>The conventions of one kind, such as FX, in the order of their ids.</summary>
    public IEnumerable<OreNode> Conventions(string kind) => _conventions.OrderBy(nodes => nodes.Key, StringComparer.Ordinal)
        .Select(nodes => nodes.Last()).Where(node => node.Name == kind);

    /// <summary>A parameter of the pricing engine of a product, or null if it has none.</summary>
    public OreNode? EngineParameter(string product, string name) => _files.Elements(OreFiles.PricingEngines, "Product")
        .Where(node => node.Attribute("type") == product)
        .SelectMany(node => node.Children("ModelParameters/Parameter").Concat(node.Children("EngineParameters/Parameter")))
        .FirstOrDefault(parameter => parameter.Attribute("name") == name);

    private string ConfigurationFor(string purpose)
    {
        var parameter = _files.Master?.Configuration(purpose);
        if (parameter is null || Configuration(parameter.Value) is not null)
        {
            return parameter?.Value ?? Default;
        }

        if (parameter.Value != Default && (purpose == "pricing" || _files.Master!.HasCounterpartyRisk))
        {
            parameter.Warn($"today's market has no configuration {parameter.Value}, so its default one is taken, as ORE does");
        }

        return Default;
    }

    private OreNode? Configuration(string id) =>
        _files.Elements(OreFiles.TodaysMarket, "Configuration").LastOrDefault(node => node.Attribute("id") == id);

    private string SectionId(string section, string configuration) =>
        Configuration(configuration)?.Text($"{section}Id") ?? Default;
}
