using Microsoft.Extensions.DependencyInjection;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

public abstract class ServiceTest : DeskTest
{
    /// <summary>A running service with the trades A on ACME and Z on ZETA, and nothing left to do.</summary>
    protected async Task<RunningService> ServeBook(Action<IServiceCollection>? extend = null)
    {
        await Desk.Import(Entities, Market(), Trades(Cds("A"), Cds("Z", "ZETA")));
        var service = await Desk.Serve(extend);
        await service.Settled();
        return service;
    }

    protected static string Tick(double spread, string name = "ACME", string date = Day) =>
        Quotes(FormattableString.Invariant($"{date},cds_spread_bp,{name},5Y,{spread}"));
}
