using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace RiskPipeline.Shared.Store.Schema;

/// <summary>The tables as EF Core sees them. It writes the migrations of all, and works on the ordinary ones.</summary>
public abstract class StoreSchema : DbContext
{
    private static readonly Type[] Tables =
    [
        typeof(HeadRow), typeof(SourceRow), typeof(SeriesRow), typeof(QuoteRow), typeof(WithdrawalRow), typeof(RejectedQuoteRow),
        typeof(StoredBookRow), typeof(TopicRow), typeof(UnitRow), typeof(ReaderRow), typeof(WriteTestRow), typeof(OutcomeRow),
        typeof(CloseRow), typeof(HistoryRow), typeof(SummaryRow), typeof(FlaggedQuoteRow), typeof(ConfirmationRow),
        typeof(ActionRow), typeof(ApprovalRequestRow), typeof(PendingEffectRow), typeof(PriceDifferenceRow),
    ];

    public DbSet<ActionRow> Actions => Set<ActionRow>();

    public DbSet<ApprovalRequestRow> ApprovalRequests => Set<ApprovalRequestRow>();

    public DbSet<HistoryRow> History => Set<HistoryRow>();

    public DbSet<PendingEffectRow> PendingEffects => Set<PendingEffectRow>();

    public DbSet<PriceDifferenceRow> VerificationLines => Set<PriceDifferenceRow>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        foreach (var property in Tables.SelectMany(table => modelBuilder.Entity(table).Metadata.GetProperties()))
        {
            property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));

            // Keys are given out under the sequence lock, so that their order is the order of commits.
            property.ValueGenerated = ValueGenerated.Never;
        }

        modelBuilder.Entity<CloseRow>().Property(close => close.State).HasDefaultValue("open");
        modelBuilder.Entity<CloseRow>().Property(close => close.AnnouncedDecisionId).HasDefaultValue(0L);
        modelBuilder.Entity<HeadRow>().HasData(new HeadRow(Id: 1));
        modelBuilder.Entity<WriteTestRow>().HasData(new WriteTestRow(Id: 1, Count: 0));

        var units = modelBuilder.Entity<UnitRow>();
        units.Property(unit => unit.Sends).HasDefaultValue(0);
        units.Property(unit => unit.SentAt).HasDefaultValue(0L);
        units.HasIndex(unit => new { unit.Run, unit.Stage }).HasFilter("due_since is not null");
    }
}

/// <summary>The tables as EF Core maps them to SQLite.</summary>
internal sealed class SqliteSchema : StoreSchema
{
    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder
        .UseSqlite(sqlite => sqlite.MigrationsHistoryTable(Migrator.HistoryTable))
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
}

/// <summary>The tables as EF Core maps them to PostgreSQL.</summary>
internal sealed class PostgresSchema : StoreSchema
{
    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder
        .UseNpgsql(postgres => postgres.MigrationsHistoryTable(Migrator.HistoryTable))
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
}
