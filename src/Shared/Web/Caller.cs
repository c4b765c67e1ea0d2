using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Shared.Web;

/// <summary>The response of <c>GET /api/v1/caller</c>.</summary>
/// <param name="Name">The holder of the key or the token. It is null if the caller has to state a name.</param>
public sealed record Caller(string? Name, IReadOnlyList<string> Roles)
{
    public static Caller Of(Actor actor) =>
        new(actor.IsNamed ? actor.Name : null, [.. ApiKeys.SingleRoles.Where(actor.HasAny).Select(Actor.Describe)]);
}
