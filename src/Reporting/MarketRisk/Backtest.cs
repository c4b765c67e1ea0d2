using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.MarketRisk;

/// <summary>Where a back-test takes its positions from.</summary>
internal enum BacktestKind
{
    /// <summary>Today's book, held through the history.</summary>
    FixedBook,

    /// <summary>The book of each snapshot, held until the next.</summary>
    Snapshots,
}

/// <summary>One day's loss, and the VaR that was forecast for it on the day before.</summary>
internal sealed record BacktestDay(Figure Var, Figure Loss)
{
    /// <summary>Whether the loss exceeds the VaR. A day that lacks either counts too, since it cannot be shown to pass.</summary>
    public bool IsException => !(Loss.Value <= Var.Value);

    /// <summary>A figure of the whole book on one day of a back-test.</summary>
    public static Figure Row(string measure, DateOnly date, double? value, string currency) =>
        new(Scope.Book, Trade.WholeBook, measure, value) { Bucket = date.ToIso(), Currency = currency };
}

/// <summary>Compares each day's loss with its VaR, and gives the traffic light.</summary>
internal static class Backtest
{
    /// <summary>Tests today's book on each of the last days that has a full window before it.</summary>
    public static IEnumerable<Figure> OfFixedBook(HistoricalSimulation simulation, VarOptions options)
    {
        var days = simulation.LastDays(Math.Min(options.History, options.Days + TrafficLight.StandardDays));
        var losses = simulation.Losses(simulation.Positions, days);

        // Every row has the status of the whole period, since the windows overlap.
        var caveats = simulation.Caveats(days);
        Figure Row(string measure, int index, double? value) => BacktestDay
            .Row(measure, simulation.History.Days[days[index]].To, value, simulation.Currency).WithCaveats(caveats);
        var tested =
            from index in Enumerable.Range(0, days.Length).Skip(options.Days)
            let forecast = new LossTail(losses[(index - options.Days)..index]).Var
            select new BacktestDay(
                Row(VarMeasure.BacktestVar, index, forecast), Row(VarMeasure.BacktestLoss, index, losses[index]));
        var whyEmpty = $"a back-test needs more than {options.Days} daily moves, and has {days.Length}";
        return Figures([.. tested], "fixed_book", whyEmpty);
    }

    /// <summary>The rows of the days, and those of the traffic light.</summary>
    /// <param name="whyEmpty">The reason to give if there is no day.</param>
    /// <param name="whyFew">The reason to give if there are too few days, if one is known.</param>
    public static IEnumerable<Figure> Figures(List<BacktestDay> days, string model, string whyEmpty, string? whyFew = null)
    {
        var cause = whyFew is null ? "" : $": {whyFew}";
        var rows = days.SelectMany(day => new[] { day.Var, day.Loss }).ToList();
        var light = new TrafficLight(days.Count, days.Count(day => day.IsException));
        List<Caveat> caveats = days.Count switch
        {
            0 => [new(Status.Failed, whyEmpty + cause)],
            < TrafficLight.StandardDays =>
                [new(Status.Partial, $"tests {days.Count} of {TrafficLight.StandardDays} days{cause}")],
            _ => [],
        };
        caveats.AddRange(
            from row in rows
            where row.Status != Status.Ok
            group row by (row.Measure, row.Status) into alike
            let last = alike.Last()
            select last.Status == Status.Failed
                ? new Caveat(Status.Partial, $"a day without a figure counts as an exception, as {last.Bucket}: {last.Reason}")
                : new Caveat(last.Status, $"{last.Measure} of {last.Bucket}: {last.Reason}"));

        var template = new Figure(Scope.Book, Trade.WholeBook, VarMeasure.BacktestDays, light.Days);
        Figure[] summary =
        [
            template,
            template.Ratio(VarMeasure.BacktestExceptions, light.Exceptions),
            template.Ratio(VarMeasure.BacktestProbability, 100 * light.Probability),
            template.Ratio(VarMeasure.BacktestZone, (int)light.Zone) with
            {
                Bucket = days.Count == 0 ? null : $"{light.Zone}".ToLowerInvariant(),
            },
        ];
        return summary.Select(figure => figure.WithCaveats(caveats)).Concat(rows).Select(figure => figure with { Model = model });
    }
}
