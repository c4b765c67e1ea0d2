using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.ReducedForm;

/// <summary>
/// The pricing equation in two factors; rows are the first one's states. Each factor moves by its own exact step. What couples
/// them goes by Lawson's (1967) fourth-order scheme, whose exact steps damp a cross term more than it can grow.
/// </summary>
internal sealed class TwoFactorEquation
{
    private readonly FactorGrid _first;
    private readonly FactorGrid _second;
    private readonly bool _isForward;
    private readonly List<(double Weight, (Dense Left, Dense Right) Sides)> _couplings = [];
    private readonly Dictionary<double, (Dense Left, Dense Right)> _halfSteps = [];

    /// <param name="isForward">Moves weights forward in time, instead of values back.</param>
    public TwoFactorEquation(FactorGrid first, FactorGrid second, double correlation, bool isForward = false)
    {
        Require.That(Math.Abs(correlation) <= 1, "a correlation must be from -1 to 1");
        (_first, _second, _isForward) = (first, second, isForward);
        if (correlation != 0)
        {
            _couplings.Add((correlation, Sides(first.Shock, second.Shock)));
        }
    }

    /// <summary>The weights that read a value at today's states.</summary>
    public Dense Today
    {
        get
        {
            var (first, second) = (_first.Today, _second.Today);
            return Table((i, j) => first[i] * second[j]);
        }
    }

    /// <summary>Makes jumps that both factors already have happen together.</summary>
    public void Join(Jumps first, Jumps second) => _couplings.AddRange(
        first.Moves.Zip(second.Moves, (one, other) => (one.Frequency, Sides(_first.Jump(one.Size), _second.Jump(other.Size)))));

    public Dense Table(Func<int, int, double> entry) => Dense.Of(_first.Count, _second.Count, entry);

    public double ValueToday(Dense values) => Today.Entries.Zip(values.Entries, (weight, value) => weight * value).Sum();

    /// <param name="income">Paid a year, by the time gone since the start of the step.</param>
    public Dense Step(Dense values, double time, Func<double, Dense>? income = null)
    {
        if (!_halfSteps.TryGetValue(time, out var half))
        {
            _halfSteps[time] = half = Sides(_first.Step(time / 2), _second.Step(time / 2));
        }

        Dense Half(Dense table) => half.Left * table * half.Right;
        Dense Change(double gone, Dense table) => _couplings.Aggregate(
            income?.Invoke(gone) ?? new(table.Rows, table.Columns),
            (sum, each) => sum.Plus(each.Weight, each.Sides.Left * table * each.Sides.Right));

        var middle = Half(values);
        if (_couplings.Count == 0 && income is null)
        {
            return Half(middle);
        }

        var first = Half(Change(0, values));
        var second = Change(time / 2, middle.Plus(time / 2, first));
        var third = Change(time / 2, middle.Plus(time / 2, second));
        var fourth = Change(time, Half(middle.Plus(time, third)));
        return Half(middle.Plus(time / 6, first).Plus(time / 3, second).Plus(time / 3, third)).Plus(time / 6, fourth);
    }

    /// <summary>As <see cref="Step"/>, over any length of time.</summary>
    public Dense Roll(Dense values, double time, double longestStep, Func<double, Dense>? income = null)
    {
        var steps = (int)Math.Ceiling(time / longestStep);
        for (var i = 0; i < steps; i++)
        {
            var before = i * time / steps;
            values = Step(values, time / steps, income is null ? null : gone => income(before + gone));
        }

        return values;
    }

    private (Dense Left, Dense Right) Sides(Dense first, Dense second) =>
        _isForward ? (first.Transposed(), second) : (first, second.Transposed());
}
