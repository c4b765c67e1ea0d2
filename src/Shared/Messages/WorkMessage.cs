namespace RiskPipeline.Shared.Messages;

/// <summary>
/// An event that carries the units which it has made ready to run. They stay pending in the store until their outcomes are
/// stored, so a message that is lost, doubled or late costs only time.
/// </summary>
public abstract record WorkMessage
{
    /// <summary>The id of a close, or 0 for the live results.</summary>
    public long Run { get; init; }

    /// <summary>The batch that the units must reflect. A unit whose outcome already does is not run again.</summary>
    public long Sequence { get; init; }

    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>
    /// Whether the process that held the units may have died of them. Only the in-memory transport needs this, since RabbitMQ
    /// marks a redelivery itself.
    /// </summary>
    public bool IsRedelivery { get; init; }
}

/// <summary>A batch of inputs has been stored. The units are the curves that it moves, and the plan.</summary>
public sealed record QuotesAccepted : WorkMessage;

/// <summary>The curves are current. The units are the slow fits that rest on them.</summary>
public sealed record CurvesCalibrated : WorkMessage;

/// <summary>The curves are current. The units are the trades that are quick to value.</summary>
public sealed record ModelCalibrated : WorkMessage;

/// <summary>The quick values and slow fits are current. The units are netting sets and whatever else simulates.</summary>
public sealed record SimulationsDue : WorkMessage;

/// <summary>All values are current. The units are the sensitivities of trades.</summary>
public sealed record TradeRiskDue : WorkMessage;

/// <summary>All values are current. The units are the sensitivities of netting sets.</summary>
public sealed record NettingSetRiskDue : WorkMessage;

/// <summary>A close has started. The units are its plan, and then its fits.</summary>
public sealed record CloseStarted : WorkMessage;

/// <summary>A close's models are fitted. The units are its values and its risk.</summary>
public sealed record CloseCalibrated : WorkMessage;

/// <summary>Everything in a close is valued. The one unit is its totals, with which it is sealed.</summary>
public sealed record CloseValued : WorkMessage;
