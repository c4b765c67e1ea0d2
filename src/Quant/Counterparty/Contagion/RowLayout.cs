using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>The parts of a name's row at a node, each a figure for every state. Rows add up over the living names.</summary>
internal enum RowPart
{
    /// <summary>The intensity, integrated since the node before.</summary>
    StepHazard,

    Value,

    /// <summary>The intensity, integrated over the close-out window.</summary>
    WindowHazard,

    /// <summary>The window's hazard, times the change in value if the name defaults.</summary>
    WindowJump,

    /// <summary>
    /// The value at the end of the window if the name lives, with the unpaid flows, discounted to the node. It is by the
    /// last state that the market learns of: the one at the end if states are seen, else the one in the middle.
    /// </summary>
    AtCloseOut,

    /// <summary>The change in value when the counterparty defaults, because it is a member of an index.</summary>
    CounterpartyJump,

    /// <summary>The same when we do.</summary>
    OwnJump,

    /// <summary>The step's hazard with which defaults are drawn, where that is not the true one.</summary>
    DrawnHazard,
}

/// <summary>Where each part lies in the rows of one book. A part that the book does not need takes no room.</summary>
internal sealed class RowLayout
{
    private readonly int[] _starts;

    public RowLayout(ContagionBook book)
    {
        States = book.Chain.States;
        bool IsNeeded(RowPart part) => part switch
        {
            RowPart.StepHazard or RowPart.Value => true,
            RowPart.CounterpartyJump or RowPart.OwnJump => book.Positions.Any(position => position.PartyJump == part),
            RowPart.DrawnHazard => book.Positions.Any(position => position.Drawn is not null),
            _ => book.Window > 0,
        };

        var needed = Array.FindAll(Enum.GetValues<RowPart>(), IsNeeded);
        _starts = Array.ConvertAll(Enum.GetValues<RowPart>(), part => Array.IndexOf(needed, part) * States);
        Width = needed.Length * States;
    }

    public int States { get; }

    public int Width { get; }

    /// <summary>Takes one row from another. Rows are too short for a library call to pay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(Span<double> from, ReadOnlySpan<double> row)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(from);
        var taken = MemoryMarshal.Cast<double, Vector<double>>(row);
        for (var i = 0; i < left.Length; i++)
        {
            left[i] -= taken[i];
        }

        for (var i = left.Length * Vector<double>.Count; i < from.Length; i++)
        {
            from[i] -= row[i];
        }
    }

    public bool Has(RowPart part) => Start(part) >= 0;

    public int Start(RowPart part) => _starts[(int)part];

    public Span<T> Of<T>(Span<T> row, RowPart part) => row.Slice(Start(part), States);
}
