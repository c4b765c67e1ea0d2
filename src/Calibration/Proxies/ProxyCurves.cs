using RiskPipeline.Quant.Cds;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Proxies;

/// <summary>The entity columns that choose a proxy, and the curve that they give a name while it has no quotes.</summary>
internal sealed class ProxyCurves(IEnumerable<Proxy> proxies)
{
    private static readonly Column Source = Column.Text("proxy_name");
    private static readonly Column Multiplier = Entity.ProxyMultiplierColumn;

    private readonly Dictionary<string, Proxy> _byKind = proxies.ToDictionary(proxy => proxy.Kind);

    public ModelColumns Columns => new(Entity.Entities, Kind, Source, Multiplier) { Check = Check };

    private Column Kind => field ??= Column.Choice("proxy", [.. _byKind.Keys]);

    /// <summary>A name's proxy curve, or null if it asks for no proxy, has quotes of its own, or has defaulted.</summary>
    /// <remarks>A proxy stands for the entity's own tier alone.</remarks>
    public CreditCurve? Curve(string subject, IInputs inputs)
    {
        var name = new ReferenceName(subject, inputs);
        if (inputs.Entity(name.Key.Issuer) is not { } entity || entity.Cells.Text(Kind) is not { } kind)
        {
            return null;
        }

        if (name.Key.Tier is not null || name.CdsQuotes.Count > 0 || name.Default() is not null)
        {
            return null;
        }

        var (curve, source) = _byKind[kind].Borrow(entity, entity.Cells.Text(Source), inputs);
        var multiplier = entity.Cells.Number(Multiplier) ?? 1;
        var description = multiplier == 1 ? source : $"{CellText.Text(multiplier)} times {source}";
        inputs.Note(Status.Repaired, $"{entity.Name} has no CDS quotes, so its curve is a proxy: {description}");
        return CreditCurve.Blend([(curve, multiplier)], name.Recovery);
    }

    /// <summary>Refuses a row whose proxy name or multiplier does not suit its kind of proxy.</summary>
    private void Check(Cells cells)
    {
        var kind = cells.Text(Kind);
        var isNamed = kind is not null && _byKind[kind].IsNamed;
        CellException.ThrowIf(
            kind is null && (cells.Has(Source) || cells.Has(Multiplier)),
            Kind,
            $"is blank, but {Source.Name} and {Multiplier.Name} need it; expected {Kind.Expected}");
        CellException.ThrowIf(isNamed && !cells.Has(Source), Source, $"is blank or missing; expected the {kind} to use");
        CellException.ThrowIf(!isNamed && cells.Has(Source), Source, $"does not apply to the proxy '{kind}'; expected a blank");
    }
}
