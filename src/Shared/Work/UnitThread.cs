using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Work;

/// <summary>Evaluates units one after another on a thread of their own, which has a priority and can be left behind.</summary>
internal static class UnitThread
{
    private const int NicenessPerPriority = 4;

    /// <summary>Evaluates the units until they are done, one hangs or the process stops.</summary>
    /// <returns>The evaluations that have ended, and the unit that hangs, if any.</returns>
    public static (List<Evaluation> Done, UnitId? Hung) Evaluate(
        Evaluator evaluator, IReadOnlyList<UnitId> units, ThreadPriority priority, TimeSpan timeout, CancellationToken stopping)
    {
        var done = new ConcurrentQueue<Evaluation>();
        var unitStarted = Stopwatch.GetTimestamp();
        var isAbandoned = false;
        ExceptionDispatchInfo? failure = null;
        void Run()
        {
            try
            {
                SetPriority(priority);
                foreach (var unit in units.TakeWhile(_ => !stopping.IsCancellationRequested && !Volatile.Read(ref isAbandoned)))
                {
                    var evaluation = evaluator.Evaluate(unit);
                    Volatile.Write(ref unitStarted, Stopwatch.GetTimestamp());
                    done.Enqueue(evaluation);
                }
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }

        var thread = new Thread(Run) { IsBackground = true };
        thread.Start();
        while (!thread.Join(timeout / 4))
        {
            List<Evaluation> ended = [.. done];
            if (ended.Count < units.Count && Stopwatch.GetElapsedTime(Volatile.Read(ref unitStarted)) > timeout)
            {
                Volatile.Write(ref isAbandoned, true);
                return (ended, units[ended.Count]);
            }
        }

        failure?.Throw();
        return ([.. done], null);
    }

    private static void SetPriority(ThreadPriority priority)
    {
        // On Linux .NET ignores a thread's priority, but each thread has a niceness of its own.
        if (OperatingSystem.IsLinux())
        {
            _ = Nice(NicenessPerPriority * (ThreadPriority.Normal - priority));
        }
        else
        {
            Thread.CurrentThread.Priority = priority;
        }
    }

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}
