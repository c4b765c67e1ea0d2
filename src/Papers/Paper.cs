namespace RiskPipeline.Papers;

/// <summary>A published work whose tables and figures we reproduce.</summary>
/// <param name="Name">The paper's name on the command line.</param>
/// <param name="Citation">The authors, year and title.</param>
public sealed record Paper(string Name, string Citation, IReadOnlyList<Exhibit> Exhibits);

/// <summary>One table, or the data of one figure.</summary>
/// <param name="Name">The exhibit's name on the command line, such as <c>table-5</c> or <c>figure-1</c>.</param>
/// <param name="Title">What the exhibit shows, and in which unit.</param>
/// <param name="Compute">Computes our values, each beside the published one.</param>
public sealed record Exhibit(string Name, string Title, Func<IEnumerable<Entry>> Compute);

/// <summary>One cell of a table, or one point of a figure's curve.</summary>
/// <param name="Label">The cell's row and column, or the curve's name.</param>
/// <param name="Ours">Our value, or null if the paper does not give the inputs.</param>
public sealed record Entry(string Label, double? Ours)
{
    private const double AllowedStandardErrors = 2;

    /// <summary>The published value, with the digits that the paper prints: <c>1.50m</c> is not <c>1.5m</c>.</summary>
    public decimal? Published { get; init; }

    /// <summary>The standard error of our value, if it is simulated.</summary>
    public double? StdError { get; init; }

    /// <summary>Where a point of a figure lies on the horizontal axis.</summary>
    public double? X { get; init; }

    /// <summary>What is known about why our value differs from the published one.</summary>
    public string? Cause { get; init; }

    /// <summary>
    /// Whether our value rounds to the published one, give or take two standard errors. It is null if either value is missing.
    /// </summary>
    public bool? Agrees
    {
        get
        {
            if (Published is not { } published || Ours is not { } ours)
            {
                return null;
            }

            var roundingError = Math.Pow(10, -published.Scale) / 2;
            return Math.Abs(ours - (double)published) <= roundingError + AllowedStandardErrors * (StdError ?? 0);
        }
    }

    /// <summary>An entry for a table's cell. It carries the cause only if our value differs from the published one.</summary>
    internal static Entry Cell(string label, double? ours, decimal published, string cause) =>
        new Entry(label, ours) { Published = published }.WithCauseIfDifferent(cause);

    /// <summary>The same entry with a cause, unless our value agrees with the published one.</summary>
    internal Entry WithCauseIfDifferent(string cause) => Agrees == true ? this : this with { Cause = cause };
}
