using System.CommandLine;
using RiskPipeline.Ingestion.Controls;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Host.Commands.Controls;

/// <summary><c>riskpipe approve</c> and <c>riskpipe reject</c>, by which a second person decides a request.</summary>
internal sealed class RequestCommand : StoreCommand
{
    private readonly bool _approves;
    private readonly Argument<long> _request = new("REQUEST") { Description = "The request's number, as approvals lists it." };
    private readonly Option<string> _reason = CommonOptions.TextOption(AuditEntry.ReasonColumn, "TEXT", "Why, for the log.");

    private RequestCommand(Terminal terminal, string name, string description, bool approves)
        : base(terminal, name, description)
    {
        _approves = approves;
        _reason.Required = !approves;
        Add(_request);
        AddAuthor(isRequired: true);
        Add(_reason);
    }

    public static RequestCommand Approve(Terminal terminal) =>
        new(terminal, "approve", "Store the override or other row that another person has asked for.", approves: true);

    public static RequestCommand Reject(Terminal terminal) =>
        new(terminal, "reject", "End such a request without storing it.", approves: false);

    protected override async Task<ExitStatus> Run(ParseResult arguments, CancellationToken cancellation)
    {
        await using var pipeline = OpenExisting(arguments);
        await pipeline.Start(cancellation);
        var approvals = pipeline.Get<Approvals>();
        var id = arguments.GetValue(_request);
        var reason = arguments.GetValue(_reason);
        var decision = _approves
            ? await approvals.Approve(id, pipeline.Actor, reason)
            : approvals.Reject(id, pipeline.Actor, reason!);
        Terminal.Say($"Request {id} is {decision.State}: {decision.Subject} {decision.Detail}.");
        return ExitStatus.Done;
    }
}
