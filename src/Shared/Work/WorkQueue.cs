using System.Diagnostics.CodeAnalysis;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using static System.Threading.ThreadPriority;
using static RiskPipeline.Shared.Steps.Stage;

namespace RiskPipeline.Shared.Work;

/// <summary>A queue whose messages carry the units of some stages, either of the live run or of closes.</summary>
/// <param name="Message">An empty message of the queue's type.</param>
/// <param name="Priority">The priority of the threads that run its units.</param>
[SuppressMessage("Naming", "CA1711", Justification = "It is a queue of the broker.")]
public sealed record WorkQueue(string Name, WorkMessage Message, Stage First, Stage Last, ThreadPriority Priority)
{
    /// <summary>The queues of the live run, in the order of their stages.</summary>
    public static IReadOnlyList<WorkQueue> Live { get; } =
    [
        new(Queues.Calibration, new QuotesAccepted(), Planning, Calibration, Normal),
        new(Queues.SlowCalibration, new CurvesCalibrated(), SlowCalibration, SlowCalibration, BelowNormal),
        new(Queues.Valuation, new ModelCalibrated(), Valuation, Valuation, Normal),
        new(Queues.SlowValuation, new SimulationsDue(), SlowValuation, SlowValuation, BelowNormal),
        new(Queues.Risk, new TradeRiskDue(), Risk, Risk, Lowest),
        new(Queues.SlowRisk, new NettingSetRiskDue(), SlowRisk, SlowRisk, Lowest),
    ];

    /// <summary>The queues that all closes share, in the order of their stages.</summary>
    public static IReadOnlyList<WorkQueue> OfCloses { get; } =
    [
        new(Queues.CloseCalibration, new CloseStarted(), Planning, SlowCalibration, Lowest),
        new(Queues.CloseValuation, new CloseCalibrated(), Valuation, CloseOnly, Lowest),
        new(Queues.Reporting, new CloseValued(), Sealing, Sealing, Normal),
    ];

    internal bool IsLive => Live.Contains(this);

    internal IEnumerable<Stage> Stages => Enum.GetValues<Stage>().Where(stage => stage >= First && stage <= Last);

    internal static IReadOnlyList<WorkQueue> Of(long run) => run == Outcomes.LiveRun ? Live : OfCloses;

    internal static WorkQueue Carrying(Type message) => Live.Concat(OfCloses).Single(queue => queue.Message.GetType() == message);

    /// <summary>The last stage that is sent out together with a given one. Later stages wait until these are done.</summary>
    internal static Stage LastSentWith(long run, Stage stage) => (run == Outcomes.LiveRun, stage) switch
    {
        (true, SlowCalibration) => Valuation,
        (true, Risk) => SlowRisk,
        _ => Of(run).First(queue => stage <= queue.Last).Last,
    };
}
