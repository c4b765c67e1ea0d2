using Microsoft.Extensions.DependencyInjection;

namespace RiskPipeline.Tests.Support;

/// <summary>A clock that runs in real time, and that a test can also move forwards.</summary>
public sealed class MovableClock(DateTimeOffset? start = null) : TimeProvider
{
    private long _offsetTicks = start is { } time ? (time - System.GetUtcNow()).Ticks : 0;

    public void Install(IServiceCollection services) => services.AddSingleton<TimeProvider>(this);

    public void Advance(TimeSpan time) => Interlocked.Add(ref _offsetTicks, time.Ticks);

    public override DateTimeOffset GetUtcNow() => System.GetUtcNow().AddTicks(Interlocked.Read(ref _offsetTicks));

    public override long GetTimestamp() =>
        System.GetTimestamp() + Interlocked.Read(ref _offsetTicks) * (TimestampFrequency / TimeSpan.TicksPerSecond);
}
