using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Quartz;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;

namespace RiskPipeline.Reporting.Retention;

/// <summary>The configuration's <c>Retention</c> section. Without it the service removes nothing.</summary>
public sealed class RetentionOptions : IValidatableObject
{
    /// <summary>The number of whole calendar months that stay in the store, besides the current one.</summary>
    [Range(1, 1200)]
    public int? Months { get; set; }

    /// <summary>The folder in which each archive gets a folder of its own.</summary>
    public string? Folder { get; set; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Months is null == string.IsNullOrEmpty(Folder) ? [] : [new("Months and Folder must be given together.")];
}

/// <summary>Archives each month once it is older than the retention period.</summary>
[DisallowConcurrentExecution]
internal sealed partial class ArchiveJob(Archiver archiver, RetentionOptions options, TimeProvider clock, ILogger<ArchiveJob> log)
    : IJob
{
    // A month becomes due only once, but an archive that was refused or interrupted is tried again after this time.
    private static readonly TimeSpan Interval = TimeSpan.FromHours(6);

    /// <summary>Schedules the job if the configuration asks for retention.</summary>
    public static IServiceCollection AddTo(IServiceCollection services, IConfiguration configuration)
    {
        if (services.AddSettings<RetentionOptions>(configuration, "Retention").Months is not null)
        {
            services.AddQuartz(quartz => quartz.ScheduleJob<ArchiveJob>(trigger =>
                trigger.WithIdentity("archive").WithSimpleSchedule(schedule => schedule.WithInterval(Interval).RepeatForever())));
        }

        return services;
    }

    public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var before = new DateOnly(now.Year, now.Month, 1).AddMonths(-options.Months!.Value);
        try
        {
            if (archiver.IsDue(before))
            {
                var name = FormattableString.Invariant($"before-{before.ToIso()}-made-{now:yyyyMMdd'T'HHmmss}");
                var result = archiver.Archive(before, Path.Combine(options.Folder!, name), Actor.Service, cancellationToken);
                LogArchived(result.Folder, result.SnapshotsRemoved, result.QuotesRemoved);
            }
        }
        catch (Exception error) when (error is RefusedException or UnavailableException)
        {
            LogNotArchived(before, error.Message);
        }

        return ValueTask.CompletedTask;
    }

    [LoggerMessage(LogLevel.Information, "Wrote the archive {Folder}, and removed {Snapshots} snapshots and {Quotes} quotes")]
    private partial void LogArchived(string folder, int snapshots, long quotes);

    [LoggerMessage(LogLevel.Warning, "The dates before {Before:O} are not archived yet: {Reason}")]
    private partial void LogNotArchived(DateOnly before, string reason);
}
