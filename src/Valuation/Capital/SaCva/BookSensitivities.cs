using RiskPipeline.Quant.Capital.SaCcr;
using RiskPipeline.Quant.Capital.SaCva;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty;

namespace RiskPipeline.Valuation.Capital.SaCva;

/// <summary>
/// Reads the sensitivities of netting sets and of hedges from a close's figures. Whatever cannot be read is left out, and makes
/// the result partial.
/// </summary>
internal sealed class BookSensitivities(RiskFactorMap map, IInputs inputs)
{
    private readonly string _reporting = inputs.ReportingCurrency();
    private readonly List<(Status Status, string Id)> _statuses = [];

    /// <summary>The caveats that name the netting sets and hedges whose figures are not ok.</summary>
    public IEnumerable<Caveat> Caveats => _statuses.OfTotal();

    /// <summary>The sensitivities of a netting set's unilateral CVA.</summary>
    public List<CvaSensitivity> OfNettingSet(NettingSet set, IEnumerable<Figure> figures)
    {
        var rows = figures.ToLookup(figure => figure.Measure);
        var cva = rows[Measure.CvaUnilateral].FirstOrDefault();
        var isProxied = new ReferenceName(set.Counterparty, inputs).CdsQuotes.Count == 0;
        var isCounterpartyCurve = isProxied ? IsProxySource(set) : name => Names.Match(name, set.Counterparty);
        var risks = RiskFactorMap.Sensitivities
            .SelectMany(sensitivity => Parts(set.Id, sensitivity, rows[CapitalMeasure.OfUnilateralCva(sensitivity)], name: null))
            .ToLookup(risk => risk.Sensitivity == Measure.Cs01 && isCounterpartyCurve(risk.Name));
        if (!risks.Contains(true) && cva?.Value != 0)
        {
            inputs.Note(Status.Partial, $"{set.Id} has no sensitivity to the spread of {set.Counterparty}");
        }

        NoteShortMarginPeriod(set);
        var multiplier = isProxied ? inputs.Entity(set.Counterparty)?.Cells.Number(Entity.ProxyMultiplierColumn) ?? 1 : 1;
        var ofCounterparty = risks[true].Select(risk => risk with { Name = set.Counterparty, Change = risk.Change / multiplier });

        // A counterparty's spread has no vega charge, and our own spread is no risk factor at all.
        string?[] parties = [set.Counterparty, inputs.Read(Entity.Own).SingleOrDefault()?.Name];
        var ofExposure = risks[false].Where(
            risk => risk.Sensitivity is not (Measure.Cs01 or Measure.SpreadVega) || !parties.Contains(risk.Name, Names.Comparer));
        return Mapped(set.Id, cva, ofCounterparty, ofExposure).ConvertAll(part => new CvaSensitivity(part.Factor, part.Value));
    }

    /// <summary>The sensitivities of a hedge's value.</summary>
    public List<CvaSensitivity> OfHedge(Trade hedge, IEnumerable<Figure> figures)
    {
        // A hedge that has ended before its maturity has no figures.
        var rows = figures.ToLookup(figure => figure.Measure);
        if (rows.Count == 0)
        {
            return [];
        }

        var isSpreadHedge = CapitalColumns.HedgesSpread(hedge);
        var risks = RiskFactorMap.Sensitivities
            .SelectMany(sensitivity => Parts(hedge.Id, sensitivity, rows[sensitivity], hedge.Name))
            .ToLookup(risk => isSpreadHedge && risk.Sensitivity == Measure.Cs01);
        var derivatives = Mapped(hedge.Id, rows[Measure.Pv].FirstOrDefault(), risks[true], risks[false]);
        return [.. derivatives.Select(part => new CvaSensitivity(part.Factor, Cva: 0, Hedge: part.Value))];
    }

    /// <param name="value">The value itself. In a foreign currency it has an FX delta that its sensitivities do not show.</param>
    private List<(CvaRiskFactor Factor, double Value)> Mapped(
        string id, Figure? value, IEnumerable<QuoteRisk> ofCounterparties, IEnumerable<QuoteRisk> ofExposure)
    {
        _statuses.Add((value?.Status ?? Status.Failed, id));
        return
        [
            .. ofCounterparties.SelectMany(risk => OrLeftOut(id, () => map.OfCounterparty(risk))),
            .. ofExposure.SelectMany(risk => OrLeftOut(id, () => map.OfExposure(risk))),
            .. value?.Value is null ? [] : OrLeftOut(id, () => map.OfCurrency(value.Currency!, InReportingCurrency(value))),
        ];
    }

    /// <summary>One sensitivity by risk factor and tenor. Parts that are 0 are dropped.</summary>
    /// <param name="name">The risk factor of a whole figure that has no parts, or null if it is not known.</param>
    private List<QuoteRisk> Parts(string id, string sensitivity, IEnumerable<Figure> rows, string? name)
    {
        QuoteRisk Risk(Figure row) => new(
            sensitivity,
            row.RiskFactor ?? name ?? throw new UnusableInputException($"its {row.Measure} is not split by risk factor"),
            row.Bucket is null ? null : Tenor.TryParse(row.Bucket),
            InReportingCurrency(row));

        _statuses.AddRange(rows.Where(row => row.Status != Status.Ok).Select(row => (row.Status, id)));
        var parts = rows.Any(row => row.RiskFactor is not null) ? rows.Where(row => row.RiskFactor is not null) : rows;
        return OrLeftOut(id, () => parts.Where(row => row.Value is not (null or 0)).Select(Risk));
    }

    /// <summary>
    /// Tells the names from whose quotes a counterparty's proxy curve is built. They are those that no trade of the netting set
    /// refers to.
    /// </summary>
    private Func<string, bool> IsProxySource(NettingSet set)
    {
        var referenced = inputs.Read(Trade.InNettingSet(set.Id)).Select(trade => trade.Name).Distinct(Names.Comparer)
            .SelectMany(name => inputs.Read(IndexMember.Of(name)).Select(member => member.Name).Append(name))
            .ToHashSet(Names.Comparer);
        return name => !referenced.Contains(name);
    }

    /// <summary>Regulatory CVA has a floor on the margin period of risk (MAR50.32), which our CVA does not apply.</summary>
    private void NoteShortMarginPeriod(NettingSet set)
    {
        var agreement = CollateralColumns.Agreement(set.Cells);
        var floor = SupervisoryMargin.MarginPeriodFloor;
        if (SupervisoryMargin.Of(agreement, bilateralTrades: 0) is not null && agreement.MarginPeriodDays < floor)
        {
            inputs.Note(Status.Partial, $"the margin period of {set.Id} is below the supervisory floor of {floor} days");
        }
    }

    private double InReportingCurrency(Figure figure) => figure.Value!.Value * inputs.FxRate(figure.Currency!, _reporting);

    private List<T> OrLeftOut<T>(string id, Func<IEnumerable<T>> read)
    {
        try
        {
            return [.. read()];
        }
        catch (UnusableInputException problem)
        {
            inputs.Note(Status.Partial, $"leaves out a risk of {id}: {problem.Message}");
            return [];
        }
    }
}
