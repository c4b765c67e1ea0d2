using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace RiskPipeline.Shared.Store.Migrations.Sqlite
{
    /// <inheritdoc />
    public partial class Controls : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "actor",
                table: "sources",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "credential",
                table: "sources",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "announced_decision_id",
                table: "closes",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<long>(
                name: "decision_id",
                table: "closes",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "state",
                table: "closes",
                type: "TEXT",
                nullable: false,
                defaultValue: "open");

            migrationBuilder.CreateTable(
                name: "actions",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    at = table.Column<DateTime>(type: "TEXT", nullable: false),
                    actor = table.Column<string>(type: "TEXT", nullable: false),
                    credential = table.Column<string>(type: "TEXT", nullable: false),
                    action = table.Column<string>(type: "TEXT", nullable: false),
                    date = table.Column<DateOnly>(type: "TEXT", nullable: true),
                    version = table.Column<int>(type: "INTEGER", nullable: true),
                    subject = table.Column<string>(type: "TEXT", nullable: true),
                    detail = table.Column<string>(type: "TEXT", nullable: true),
                    reason = table.Column<string>(type: "TEXT", nullable: true),
                    sequence = table.Column<long>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_actions", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "approval_requests",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    table_name = table.Column<string>(type: "TEXT", nullable: false),
                    cells = table.Column<string>(type: "TEXT", nullable: false),
                    decision_id = table.Column<long>(type: "INTEGER", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_approval_requests", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "pending_effects",
                columns: table => new
                {
                    run = table.Column<long>(type: "INTEGER", nullable: false),
                    position = table.Column<int>(type: "INTEGER", nullable: false),
                    sequence = table.Column<long>(type: "INTEGER", nullable: false),
                    scope = table.Column<string>(type: "TEXT", nullable: false),
                    id = table.Column<string>(type: "TEXT", nullable: false),
                    measure = table.Column<string>(type: "TEXT", nullable: false),
                    signed = table.Column<double>(type: "REAL", nullable: true),
                    corrected = table.Column<double>(type: "REAL", nullable: true),
                    effect = table.Column<double>(type: "REAL", nullable: true),
                    currency = table.Column<string>(type: "TEXT", nullable: false),
                    status = table.Column<string>(type: "TEXT", nullable: false),
                    reason = table.Column<string>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_pending_effects", x => new { x.run, x.position });
                });

            migrationBuilder.CreateTable(
                name: "verification_lines",
                columns: table => new
                {
                    action_id = table.Column<long>(type: "INTEGER", nullable: false),
                    position = table.Column<int>(type: "INTEGER", nullable: false),
                    level = table.Column<string>(type: "TEXT", nullable: false),
                    id = table.Column<string>(type: "TEXT", nullable: false),
                    quote = table.Column<string>(type: "TEXT", nullable: true),
                    measure = table.Column<string>(type: "TEXT", nullable: false),
                    desk = table.Column<double>(type: "REAL", nullable: true),
                    independent = table.Column<double>(type: "REAL", nullable: true),
                    difference = table.Column<double>(type: "REAL", nullable: true),
                    tolerance = table.Column<double>(type: "REAL", nullable: true),
                    result = table.Column<string>(type: "TEXT", nullable: false),
                    reserve = table.Column<double>(type: "REAL", nullable: true),
                    currency = table.Column<string>(type: "TEXT", nullable: false),
                    status = table.Column<string>(type: "TEXT", nullable: false),
                    reason = table.Column<string>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_verification_lines", x => new { x.action_id, x.position });
                });

            migrationBuilder.CreateIndex(
                name: "IX_actions_date",
                table: "actions",
                column: "date");

            migrationBuilder.Sql(new ControlViews(isPostgres: false).Up);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.Sql(new ControlViews(isPostgres: false).Down);

            migrationBuilder.DropTable(
                name: "actions");

            migrationBuilder.DropTable(
                name: "approval_requests");

            migrationBuilder.DropTable(
                name: "pending_effects");

            migrationBuilder.DropTable(
                name: "verification_lines");

            migrationBuilder.DropColumn(
                name: "actor",
                table: "sources");

            migrationBuilder.DropColumn(
                name: "credential",
                table: "sources");

            migrationBuilder.DropColumn(
                name: "announced_decision_id",
                table: "closes");

            migrationBuilder.DropColumn(
                name: "decision_id",
                table: "closes");

            migrationBuilder.DropColumn(
                name: "state",
                table: "closes");
        }
    }
}
