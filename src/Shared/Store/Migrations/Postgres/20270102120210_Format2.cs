using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace RiskPipeline.Shared.Store.Migrations.Postgres
{
    /// <inheritdoc />
    public partial class Format2 : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "workers");

            migrationBuilder.DropColumn(
                name: "claimed_by",
                table: "units");

            migrationBuilder.AddColumn<int>(
                name: "sends",
                table: "units",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<long>(
                name: "sent_at",
                table: "units",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<string>(
                name: "actor",
                table: "sources",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "credential",
                table: "sources",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "floating",
                table: "series",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "utc_day_shift",
                table: "series",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<long>(
                name: "announced_decision_id",
                table: "closes",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<long>(
                name: "decision_id",
                table: "closes",
                type: "bigint",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "state",
                table: "closes",
                type: "text",
                nullable: false,
                defaultValue: "open");

            migrationBuilder.CreateTable(
                name: "actions",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    actor = table.Column<string>(type: "text", nullable: false),
                    credential = table.Column<string>(type: "text", nullable: false),
                    action = table.Column<string>(type: "text", nullable: false),
                    date = table.Column<DateOnly>(type: "date", nullable: true),
                    version = table.Column<int>(type: "integer", nullable: true),
                    subject = table.Column<string>(type: "text", nullable: true),
                    detail = table.Column<string>(type: "text", nullable: true),
                    reason = table.Column<string>(type: "text", nullable: true),
                    sequence = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_actions", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "approval_requests",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    table_name = table.Column<string>(type: "text", nullable: false),
                    cells = table.Column<string>(type: "text", nullable: false),
                    decision_id = table.Column<long>(type: "bigint", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_approval_requests", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "confirmations",
                columns: table => new
                {
                    quote_key = table.Column<string>(type: "text", nullable: false),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    value = table.Column<double>(type: "double precision", nullable: false),
                    arrival = table.Column<long>(type: "bigint", nullable: false),
                    sequence = table.Column<long>(type: "bigint", nullable: false),
                    confirming_key = table.Column<string>(type: "text", nullable: false),
                    confirming_date = table.Column<DateOnly>(type: "date", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_confirmations", x => new { x.quote_key, x.date, x.value, x.arrival });
                });

            migrationBuilder.CreateTable(
                name: "flagged_quotes",
                columns: table => new
                {
                    arrival = table.Column<long>(type: "bigint", nullable: false),
                    reason = table.Column<string>(type: "text", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_flagged_quotes", x => x.arrival);
                });

            migrationBuilder.CreateTable(
                name: "pending_effects",
                columns: table => new
                {
                    run = table.Column<long>(type: "bigint", nullable: false),
                    position = table.Column<int>(type: "integer", nullable: false),
                    sequence = table.Column<long>(type: "bigint", nullable: false),
                    scope = table.Column<string>(type: "text", nullable: false),
                    id = table.Column<string>(type: "text", nullable: false),
                    measure = table.Column<string>(type: "text", nullable: false),
                    signed = table.Column<double>(type: "double precision", nullable: true),
                    corrected = table.Column<double>(type: "double precision", nullable: true),
                    effect = table.Column<double>(type: "double precision", nullable: true),
                    currency = table.Column<string>(type: "text", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    reason = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_pending_effects", x => new { x.run, x.position });
                });

            migrationBuilder.CreateTable(
                name: "verification_lines",
                columns: table => new
                {
                    action_id = table.Column<long>(type: "bigint", nullable: false),
                    position = table.Column<int>(type: "integer", nullable: false),
                    level = table.Column<string>(type: "text", nullable: false),
                    id = table.Column<string>(type: "text", nullable: false),
                    quote = table.Column<string>(type: "text", nullable: true),
                    measure = table.Column<string>(type: "text", nullable: false),
                    desk = table.Column<double>(type: "double precision", nullable: true),
                    independent = table.Column<double>(type: "double precision", nullable: true),
                    difference = table.Column<double>(type: "double precision", nullable: true),
                    tolerance = table.Column<double>(type: "double precision", nullable: true),
                    result = table.Column<string>(type: "text", nullable: false),
                    reserve = table.Column<double>(type: "double precision", nullable: true),
                    currency = table.Column<string>(type: "text", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    reason = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_verification_lines", x => new { x.action_id, x.position });
                });

            migrationBuilder.CreateTable(
                name: "write_tests",
                columns: table => new
                {
                    id = table.Column<int>(type: "integer", nullable: false),
                    count = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_write_tests", x => x.id);
                });

            migrationBuilder.InsertData(
                table: "write_tests",
                columns: new[] { "id", "count" },
                values: new object[] { 1, 0L });

            migrationBuilder.CreateIndex(
                name: "IX_units_run_stage",
                table: "units",
                columns: new[] { "run", "stage" },
                filter: "due_since is not null");

            migrationBuilder.CreateIndex(
                name: "IX_sources_name_id",
                table: "sources",
                columns: new[] { "name", "id" });

            migrationBuilder.CreateIndex(
                name: "IX_actions_date",
                table: "actions",
                column: "date");

            migrationBuilder.Sql(new Format2Views(isPostgres: true).Up);
        }
    }
}
