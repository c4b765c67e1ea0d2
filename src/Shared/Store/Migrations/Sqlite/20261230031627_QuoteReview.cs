using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace RiskPipeline.Shared.Store.Migrations.Sqlite
{
    /// <inheritdoc />
    public partial class QuoteReview : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<int>(
                name: "utc_day_shift",
                table: "series",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "floating",
                table: "series",
                type: "TEXT",
                nullable: true);

            migrationBuilder.Sql(new AppendedColumns(isPostgres: false).Up);

            migrationBuilder.CreateTable(
                name: "confirmations",
                columns: table => new
                {
                    quote_key = table.Column<string>(type: "TEXT", nullable: false),
                    date = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    value = table.Column<double>(type: "REAL", nullable: false),
                    arrival = table.Column<long>(type: "INTEGER", nullable: false),
                    sequence = table.Column<long>(type: "INTEGER", nullable: false),
                    confirming_key = table.Column<string>(type: "TEXT", nullable: false),
                    confirming_date = table.Column<DateOnly>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_confirmations", x => new { x.quote_key, x.date, x.value, x.arrival });
                });

            migrationBuilder.CreateTable(
                name: "flagged_quotes",
                columns: table => new
                {
                    arrival = table.Column<long>(type: "INTEGER", nullable: false),
                    reason = table.Column<string>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_flagged_quotes", x => x.arrival);
                });

            migrationBuilder.CreateIndex(
                name: "IX_sources_name_id",
                table: "sources",
                columns: new[] { "name", "id" });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "confirmations");

            migrationBuilder.DropTable(
                name: "flagged_quotes");

            migrationBuilder.DropIndex(
                name: "IX_sources_name_id",
                table: "sources");

            migrationBuilder.Sql(new AppendedColumns(isPostgres: false).Down);

            migrationBuilder.DropColumn(
                name: "floating",
                table: "series");

            migrationBuilder.DropColumn(
                name: "utc_day_shift",
                table: "series");
        }
    }
}
