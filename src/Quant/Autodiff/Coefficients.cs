namespace RiskPipeline.Quant.Autodiff;

/// <summary>A matrix of parameters, which is some neighbouring entries of every row of a table.</summary>
internal readonly record struct Coefficients(ParameterTable Table, int Start, int Width)
{
    public int Rows => Table.Rows.Length;

    public Coefficients this[int column] => Columns(column, 1);

    public Coefficients Columns(int first, int count) => new(Table, Start + first, count);

    public ReadOnlySpan<double> Row(int row) => Table.Rows[row].AsSpan(Start, Width);

    public Span<double> RowAdjoints(Tape tape, int row) => tape.Gradient.AsSpan(Table.OffsetOf(row) + Start, Width);

    public bool IsActiveOn(Tape tape) => (Table.Role & tape.Differentiated) != 0;

    /// <summary>The matrix times a vector with a row for each of its columns: result[i] = Σₖ M[i, k] x[k].</summary>
    public PathVector Times(PathVector x) => Multiply(x, isTransposed: false);

    /// <summary>M x + N y, for another matrix N with as many rows.</summary>
    public PathVector TimesPlus(PathVector x, Coefficients other, PathVector y)
    {
        if (x.IsZero || y.IsZero)
        {
            return Times(x) + other.Times(y);
        }

        var result = x.Tape.Allocate(Rows, x.IsActive || y.IsActive || IsActiveOn(x.Tape) || other.IsActiveOn(x.Tape));
        var first = new MatrixProduct(this, IsTransposed: false, x, result);
        return x.Tape.Run(new SumOfMatrixProducts(first, first with { Matrix = other, X = y }));
    }

    /// <summary>The sum of the matrix's rows, each with its weight: result[k] = Σᵢ weights[i] M[i, k].</summary>
    public PathVector Weighted(PathVector weights) => Multiply(weights, isTransposed: true);

    /// <summary>slope[i] × x[i] + intercept[i], where the slopes are one column and the intercepts the next.</summary>
    public PathVector Affine(int slopeColumn, PathVector x) =>
        x.Tape.Run(new AffineByRow(Columns(slopeColumn, 2), x, ResultOf(x, Math.Max(Rows, x.Rows))));

    /// <summary>Reads functions that are tabulated one after another in a single row, by cubic interpolation.</summary>
    /// <param name="position">The fractional index of the node on each path.</param>
    public PathVector Cubic(PathVector position, int nodes) =>
        position.Tape.Run(new Interpolation<CubicWeights>(this, position, ResultOf(position, Width / nodes)));

    /// <summary>As <see cref="Cubic"/>, but linear between nodes and flat beyond the last.</summary>
    public PathVector Linear(PathVector position, int nodes) =>
        position.Tape.Run(new Interpolation<LinearWeights>(this, position, ResultOf(position, Width / nodes)));

    private PathVector Multiply(PathVector x, bool isTransposed) => x.IsZero
        ? PathVector.Zero
        : x.Tape.Run(new MatrixProduct(this, isTransposed, x, ResultOf(x, isTransposed ? Width : Rows)));

    private PathVector ResultOf(PathVector operand, int rows) =>
        operand.Tape.Allocate(rows, operand.IsActive || IsActiveOn(operand.Tape));
}
