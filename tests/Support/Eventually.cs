using System.Diagnostics;

namespace RiskPipeline.Tests.Support;

/// <summary>
/// Waits for what another thread or process does. The limit only ends a test that would hang; it measures nothing.
/// </summary>
public static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static async Task<T> Get<T>(Func<Task<T>> read, Func<T, bool> isDone)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(20))
        {
            var value = await read();
            if (isDone(value))
            {
                return value;
            }

            if (waited.Elapsed > Limit)
            {
                throw new TimeoutException($"Still {value}");
            }
        }
    }

    public static Task Holds(Func<bool> condition) => Get(() => Task.FromResult(condition()), holds => holds);
}
