using System.Xml.Linq;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>The files of one book of ORE's: those that a master file names, or those that a command names without one.</summary>
internal sealed class OreFiles
{
    public const string Portfolio = "Portfolio";
    public const string NettingSets = "NettingSetDefinitions";
    public const string CollateralBalances = "CollateralBalances";
    public const string Counterparties = "CounterpartyInformation";
    public const string Conventions = "Conventions";
    public const string Curves = "CurveConfiguration";
    public const string TodaysMarket = "TodaysMarket";
    public const string Simulation = "Simulation";
    public const string PricingEngines = "PricingEngines";
    public const string CalendarAdjustments = "CalendarAdjustments";

    private static readonly Dictionary<string, string> Descriptions = new()
    {
        [OreMaster.Root] = "master file",
        [Portfolio] = "portfolio",
        [NettingSets] = "netting sets",
        [CollateralBalances] = "collateral balances",
        [Counterparties] = "counterparties",
        [Conventions] = "conventions",
        [Curves] = "curve configuration",
        [TodaysMarket] = "market configuration",
        [Simulation] = "simulation",
        [PricingEngines] = "pricing engines",
        [CalendarAdjustments] = "calendar adjustments",
        [OreIndexWeights.Root] = "reference data",
    };

    private readonly List<OreNode> _roots = [];

    public OreMaster? Master { get; private set; }

    public List<OreDocument> Documents { get; } = [];

    /// <summary>The lines of the market data and fixings that the master file names.</summary>
    public List<(OreDocument Document, OreLine Line)> Lines { get; } = [];

    public static bool Holds(XElement root) => Descriptions.ContainsKey(root.Name.LocalName);

    /// <summary>Reads a master file and every file of its that can decide a figure.</summary>
    public static OreFiles OfMaster(XElement root, ReadContext context)
    {
        var files = new OreFiles();
        var master = new OreMaster(files.Add(root, context));
        files.Master = master;
        var problems = new List<string>();
        void Read(OreNode? parameter, Action<FileContent> read)
        {
            foreach (var path in master.Paths(parameter))
            {
                try
                {
                    FileReader.Guarded(InputFile.Open(path, context.Options), content =>
                    {
                        read(content);
                        return content;
                    });
                }
                catch (RefusedException refusal)
                {
                    var naming = $"{context.Source}, line {parameter!.Line}: {parameter.Attribute("name")}";
                    problems.AddRange(refusal.Problems.Select(problem => $"{naming}: {problem}"));
                }
            }
        }

        void ReadXml(OreNode? parameter, string rootName) =>
            Read(parameter, content => files.AddXml(content, rootName, context.Options));
        ReadXml(master.Setup("portfolioFile"), Portfolio);
        Read(master.Setup("marketDataFile"), content => files.AddLines(content, "market data", context.Options));
        Read(master.Setup("fixingDataFile"), content => files.AddLines(content, "fixings", context.Options));
        ReadXml(master.Setup("marketConfigFile"), TodaysMarket);
        ReadXml(master.Setup("curveConfigFile"), Curves);
        ReadXml(master.Setup("conventionsFile"), Conventions);
        ReadXml(master.Setup("pricingEnginesFile"), PricingEngines);
        ReadXml(master.Setup("calendarAdjustment"), CalendarAdjustments);
        ReadXml(master.Setup("referenceDataFile"), OreIndexWeights.Root);
        if (master.HasCounterpartyRisk)
        {
            ReadXml(master.OfAnyAnalytic("csaFile"), NettingSets);
            ReadXml(master.OfAnyAnalytic("collateralBalancesFile"), CollateralBalances);
            ReadXml(master.Setup("counterpartyFile") ?? master.OfAnyAnalytic("counterpartyFile"), Counterparties);
            ReadXml(master.OfAnyAnalytic("simulationConfigFile"), Simulation);
        }

        RefusedException.ThrowIfAny(problems);
        return files;
    }

    public OreNode Add(XElement root, ReadContext context)
    {
        var node = new OreNode(root, NewDocument(context, Descriptions[root.Name.LocalName]));
        _roots.Add(node);
        return node;
    }

    public List<OreNode> Roots(string name) => _roots.FindAll(root => root.Name == name);

    /// <summary>The elements at a path in all the files of one kind.</summary>
    public IEnumerable<OreNode> Elements(string root, string path) => Roots(root).SelectMany(node => node.Children(path));

    private OreDocument NewDocument(ReadContext context, string description)
    {
        Documents.Add(new(context, $"ORE's {description}"));
        return Documents[^1];
    }

    private void AddXml(FileContent content, string rootName, ReadOptions options)
    {
        var xml = FileReader.Xml(content);
        var root = xml.Root();
        if (root.Name.LocalName != rootName)
        {
            throw xml.Refusal(root, $"the root is {ReadContext.Excerpt(root.Name.LocalName)}; expected {rootName}");
        }

        Add(root, new(content.Source, options));
    }

    private void AddLines(FileContent content, string description, ReadOptions options)
    {
        var document = NewDocument(new(content.Source, options), description);
        var sheet = DelimitedText.Read(content, _ => false);
        Lines.AddRange(OreMarket.Lines(sheet, firstLine: 0, document.Context).Select(line => (document, line)));
    }
}
