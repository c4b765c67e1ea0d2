using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>ORE's master file, which names the other files and sets the analytics.</summary>
internal sealed class OreMaster(OreNode root)
{
    public const string Root = "ORE";

    // Each of these needs the netting sets. Any other that is not below has a command of its own, or no counterpart.
    private static readonly string[] CounterpartyAnalytics =
        ["xva", "simulation", "pfe", "xvaSensitivity", "sacva", "bacva", "saccr"];

    private static readonly string[] ValuationAnalytics = ["npv", "cashflow", "curves"];

    public OreNode Node => root;

    public DateOnly AsOf { get; } =
        (Parameter(root.Child("Setup"), "asofDate") ?? throw root.Error("Setup has no asofDate")).AsDate();

    public string? BaseCurrency => (Xva("baseCurrency") ?? OfAnyAnalytic("baseCurrency") ?? Setup("baseCurrency"))?.Value;

    public bool HasCounterpartyRisk => Analytics.Any(analytic => IsActive(analytic) && IsOneOf(analytic, CounterpartyAnalytics));

    private IEnumerable<OreNode> Analytics => root.Children("Analytics/Analytic");

    /// <summary>The folder of the named files. ORE looks from where it is started, which is usually above the master.</summary>
    private string InputFolder
    {
        get
        {
            var own = Path.GetDirectoryName(root.Document.Context.Source) ?? "";
            var inputPath = WithSlashes(Setup("inputPath")?.Value ?? "");
            var portfolio = WithSlashes(Setup("portfolioFile")?.Value.Split(',')[0].Trim() ?? "");
            string[] folders = [Path.Combine(own, "..", inputPath), Path.Combine(own, inputPath), own, inputPath];
            return Array.Find(folders, folder => File.Exists(Path.Combine(folder, portfolio))) ?? own;
        }
    }

    public OreNode? Setup(string name) => Parameter(root.Child("Setup"), name);

    /// <summary>The market configuration for a purpose, such as pricing.</summary>
    public OreNode? Configuration(string purpose) => Parameter(root.Child("Markets"), purpose);

    public OreNode? Xva(string name) => Analytics.Where(analytic => IsOneOf(analytic, ["xva", "pfe"]))
        .Select(analytic => Parameter(analytic, name)).FirstOrDefault(parameter => parameter is not null);

    public bool IsOn(string xvaParameter) => Xva(xvaParameter)?.AsFlag() == true;

    /// <summary>A parameter of whichever analytic has it, an active one for preference.</summary>
    public OreNode? OfAnyAnalytic(string name) => Analytics.OrderByDescending(IsActive)
        .Select(analytic => Parameter(analytic, name)).FirstOrDefault(parameter => parameter is not null);

    /// <summary>The paths of the files that a parameter lists.</summary>
    public IEnumerable<string> Paths(OreNode? parameter) =>
        from name in parameter?.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? []
        let path = Path.GetFullPath(Path.Combine(InputFolder, WithSlashes(name)))
        let relative = Path.GetRelativePath(".", path)
        select Path.IsPathRooted(root.Document.Context.Source) ? path : relative;

    public void WarnOfOtherAnalytics()
    {
        foreach (var analytic in Analytics.Where(IsActive))
        {
            if (!IsOneOf(analytic, [.. CounterpartyAnalytics, .. ValuationAnalytics]))
            {
                analytic.Warn($"the analytic {analytic.Attribute("type")} is not run");
            }
        }
    }

    private static string WithSlashes(string path) => path.Replace('\\', '/');

    private static bool IsActive(OreNode analytic) => Parameter(analytic, "active")?.AsFlag() == true;

    private static bool IsOneOf(OreNode analytic, string[] types) => types.Contains(analytic.Attribute("type"), Names.Comparer);

    private static OreNode? Parameter(OreNode? section, string name) =>
        section?.Children("Parameter").LastOrDefault(parameter => parameter.Attribute("name") == name && parameter.Value != "");
}
