using RiskPipeline.Reporting.Controls;
using RiskPipeline.Reporting.Explain;
using RiskPipeline.Reporting.Limits;
using RiskPipeline.Reporting.MarketRisk;
using RiskPipeline.Reporting.PriceVerification;
using RiskPipeline.Reporting.Provenance;
using RiskPipeline.Reporting.Stress;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Reporting.Questions;

/// <summary>An option of a command, and a parameter of its route.</summary>
public sealed record Parameter(Column Column, string Help);

/// <summary>
/// Something that a desk asks of a snapshot or of the live market. Each is a command and a route, and changes no input or result.
/// </summary>
public abstract class Question(string name, string summary, params Parameter[] parameters)
{
    public static IReadOnlyList<Question> All { get; } =
    [
        ResultQuestion.Risk, new ExplainQuestion(), new StressQuestion(), new VarQuestion(), new LimitsQuestion(),
        ResultQuestion.Capital, new DiffQuestion(), new LineageQuestion(), new SignOffsQuestion(), new CorrectionsQuestion(),
        new OverridesQuestion(), new ApprovalsQuestion(), new PriceDifferencesQuestion(), new MarginCallsQuestion(),
        new AuditQuestion(),
    ];

    public string Name => name;

    public string Summary => summary;

    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <summary>The help text for the input tables that may come with the question, or null if it takes none.</summary>
    public virtual string? Tables => null;

    /// <summary>Whether it runs models, rather than only reading what is stored.</summary>
    internal virtual bool Revalues => false;

    /// <exception cref="Shared.RefusedException">It cannot be answered as it was asked; the message says why.</exception>
    public abstract Answer Ask(ReportRequest request);
}
