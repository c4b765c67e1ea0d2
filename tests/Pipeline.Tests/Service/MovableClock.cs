using Microsoft.Extensions.DependencyInjection;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>A clock that runs, and that a test can also set forwards.</summary>
internal sealed class MovableClock(DateTimeOffset? start = null) : TimeProvider
{
    private long _ahead = start is { } time ? (time - System.GetUtcNow()).Ticks : 0;

    public void Install(IServiceCollection services) => services.AddSingleton<TimeProvider>(this);

    public void Advance(TimeSpan time) => Interlocked.Add(ref _ahead, time.Ticks);

    public override DateTimeOffset GetUtcNow() => System.GetUtcNow().AddTicks(Interlocked.Read(ref _ahead));

    public override long GetTimestamp() =>
        System.GetTimestamp() + Interlocked.Read(ref _ahead) * (TimestampFrequency / TimeSpan.TicksPerSecond);
}
