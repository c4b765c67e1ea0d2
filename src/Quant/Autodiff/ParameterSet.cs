namespace RiskPipeline.Quant.Autodiff;

/// <summary>What a table of parameters depends on, which decides when its adjoints are wanted.</summary>
[Flags]
internal enum ParameterRoles
{
    /// <summary>No quote moves the table.</summary>
    None = 0,

    /// <summary>The table depends on quotes, but not on the sizes of trades.</summary>
    Model = 1,

    /// <summary>The table is a sum over trades.</summary>
    Trades = 2,

    All = Model | Trades,
}

/// <summary>Rows of parameters of one length. Each row holds the same number of entries for each time step.</summary>
/// <param name="Width">The entries of a row for one time step.</param>
/// <param name="Offset">The index of its first entry in a gradient.</param>
/// <param name="Owners">The name to which each row belongs, or null if the rows are not by name.</param>
internal sealed record ParameterTable(double[][] Rows, int Width, ParameterRoles Role, int Offset, IReadOnlyList<string>? Owners)
{
    /// <summary>The length of every row, on which the kernels rely.</summary>
    public int RowLength { get; } = Array.TrueForAll(Rows, row => row.Length == Rows[0].Length)
        ? Rows.FirstOrDefault()?.Length ?? 0
        : throw new ArgumentException("The rows of a table differ in length.", nameof(Rows));

    public Coefficients this[int step] => new(this, step * Width, Width);

    /// <summary>A table that no quote moves.</summary>
    public static ParameterTable Constant(double[][] rows, int width) => new(rows, width, ParameterRoles.None, 0, null);

    /// <summary>The index in a gradient of a row's first entry.</summary>
    public int OffsetOf(int row) => Offset + row * RowLength;
}

/// <summary>
/// Every number that a simulation takes from the market. Paths read nothing else that a quote moves, so the change in a figure
/// is its gradient times the change in these tables.
/// </summary>
internal sealed class ParameterSet
{
    private readonly List<ParameterTable> _tables = [];

    public IReadOnlyList<ParameterTable> Tables => _tables;

    /// <summary>The number of parameters, which is the length of a gradient.</summary>
    public int Count { get; private set; }

    public ParameterTable Add(ParameterRoles role, double[][] rows, int width, IReadOnlyList<string>? owners = null)
    {
        var table = new ParameterTable(rows, width, role, Count, owners);
        _tables.Add(table);
        Count += rows.Length * table.RowLength;
        return table;
    }

    /// <summary>Adds a table of one row and one time step.</summary>
    public Coefficients Add(ParameterRoles role, params double[] entries) => Add(role, [entries], entries.Length)[0];

    /// <summary>Whether another set has tables of the same shapes, so that a gradient of one applies to the other.</summary>
    public bool HasLayoutOf(ParameterSet other) =>
        _tables.Count == other._tables.Count
        && _tables.Zip(other._tables).All(pair =>
            pair.First.Rows.Length == pair.Second.Rows.Length && pair.First.RowLength == pair.Second.RowLength);
}
