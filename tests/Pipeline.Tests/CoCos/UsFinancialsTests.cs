using RiskPipeline.Host;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Pipeline.Tests.CoCos;

/// <summary>US financials through the crisis. RISKPIPE_ALL_DAYS=1 takes every day instead of a seeded sample.</summary>
public sealed class UsFinancialsTests(ITestOutputHelper output) : DeskTest
{
    private const int SampledDays = 4;
    private const double PointOfNotional = 1e4;

    /// <summary>In points. Time alone brings the next report nearer, and on a roll date lengthens the five-year CDS.</summary>
    private const double LargestQuietMove = 1;

    [Fact]
    public async Task Nearly_every_day_calibrates_each_other_has_a_reason_and_no_price_jumps_without_a_quote()
    {
        var data = await Import();
        await using var service = await Desk.Serve(roles: Roles.Ingestion);
        var steps = service.Part<StepCatalog>();
        var sequence = (await service.Status()).AcceptedSequence;
        var quoted = data.Spreads();
        InputReader Market(DateOnly date) => service.Part<Evaluators>().Reader(new(date, sequence, IsClose: true));

        List<double> errors = [], quietMoves = [];
        foreach (var date in Sample(quoted.Select(day => day.Key)))
        {
            var today = new Evaluator(steps, Market(date));
            var quiet =
                new Evaluator(steps, new WithoutTodaysQuotes(Market(BusinessCalendar.WeekendsOnly.AddBusinessDays(date, 1))));
            foreach (var (_, name, quote) in quoted[date])
            {
                var fit = today.Evaluate(new("bank-figures", name));
                Assert.True(
                    fit.Figures.All(figure => figure.Value is not null || figure.Reason!.Contains("supply")), $"{date} {name}");
                if (data.IsSolvent(name, date))
                {
                    errors.Add(Math.Abs(Value(fit, Measure.ModelSpread) - quote ?? double.PositiveInfinity));
                    quietMoves.Add(Math.Abs(Price(quiet, name) - Price(today, name) ?? 0));
                }
            }
        }

        var fitted = errors.Count(error => error <= 1);
        output.WriteLine(
            $"{fitted} of {errors.Count} are within 1 bp. The largest move without a quote is {quietMoves.Max():0.###}.");
        Assert.InRange(fitted, 0.99 * errors.Count, errors.Count);
        Assert.InRange(quietMoves.Max(), 1e-6, LargestQuietMove);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_days_move_has_the_sign_of_its_news_and_the_sensitivities_explain_most_of_it()
    {
        var data = await Import();
        await using var service = await Desk.Serve(roles: Roles.Ingestion);
        var sequence = (await service.Status()).AcceptedSequence;
        Evaluator Close(DateOnly date) =>
            new(service.Part<StepCatalog>(), service.Part<Evaluators>().Reader(new(date, sequence, IsClose: true)));
        var spreads = data.Spreads();
        var levels = data.SharesAndRates();
        var dates = spreads.Select(day => day.Key).Order().ToList();

        List<DailyMove> moves = [];
        foreach (var (first, second) in Sample(dates.Zip(dates.Skip(1))))
        {
            var before = Close(first);
            var after = Close(second);
            var pairs = spreads[first].Join(spreads[second], cell => cell.Name, cell => cell.Name, ValueTuple.Create);
            foreach (var (start, end) in pairs)
            {
                // A bond that has been written off has no move, and nor has one whose bank reports negative equity.
                var name = start.Name;
                if (Price(before, name) is not (> 0 and var price) || Price(after, name) is not { } nextPrice)
                {
                    continue;
                }

                var widening = end.Value - start.Value;
                var sharesPct = 100 * (levels[(second, name)] / levels[(first, name)] - 1);
                var ratesBp = 1e4 * (levels[(second, "RF")] - levels[(first, "RF")]);
                var risk = before.Evaluate(new("coco-risk", name)).Figures.Where(figure => figure.RiskFactor is null).ToList();
                double Points(string measure) => risk.Single(figure => figure.Measure == measure).Value!.Value / PointOfNotional;
                var fromRates = Points(Measure.Ir01) * ratesBp;
                var predicted = Points(Measure.Cs01) * widening + Points(Measure.EquityDelta) * sharesPct + fromRates;
                var news = sharesPct * widening < 0 ? Math.Sign(sharesPct) : 0;
                var isReport = Assets(before, name) != Assets(after, name);
                moves.Add(new(nextPrice - price, predicted, news, isReport, fromRates));
            }
        }

        var agreed = moves.FindAll(move => move.News != 0);
        var signed = agreed.Count(move => Math.Sign(move.Actual) == move.News);
        var hedged = agreed.Count(move => Math.Sign(move.Actual - move.FromRates) == move.News);
        var explained = Explained(moves.FindAll(move => !move.IsReport));
        output.WriteLine(
            $"Of {agreed.Count} moves on which shares and spreads agree, {signed} have their sign; {hedged} with rates hedged. "
            + $"The sensitivities explain {Explained(moves):P1} of {moves.Count} moves, and {explained:P1} between reports.");
        Assert.InRange(hedged, 0.95 * agreed.Count, agreed.Count);
        Assert.InRange(explained, 0.9, 1);
    }

    /// <summary>The part of the squared moves that the sensitivities predict: 1 − Σ (actual − predicted)² / Σ actual².</summary>
    private static double Explained(List<DailyMove> moves) =>
        1 - moves.Sum(move => Math.Pow(move.Actual - move.Predicted, 2)) / moves.Sum(move => move.Actual * move.Actual);

    private static double Assets(Evaluator market, string name) => Accounts.Latest(name, market.Inputs).Assets;

    private static T[] Sample<T>(IEnumerable<T> days)
    {
        T[] shuffled = [.. days];
        new Random(2008).Shuffle(shuffled);
        return Environment.GetEnvironmentVariable("RISKPIPE_ALL_DAYS") is null ? shuffled[..SampledDays] : shuffled;
    }

    private static double? Price(Evaluator market, string name) =>
        Value(market.Evaluate(new("coco-value", name)), Measure.CleanPrice);

    private static double? Value(Evaluation unit, string measure) =>
        unit.Figures.SingleOrDefault(figure => figure.Measure == measure)?.Value;

    private async Task<UsFinancials> Import()
    {
        var folder = Repository.MarketData("data/us-financials");
        Assert.SkipWhen(folder is null, "The us-financials data are absent.");
        var data = new UsFinancials(folder);
        await Desk.Import(data.Tables());
        return data;
    }

    /// <summary>A bond's move over a day, in points.</summary>
    /// <param name="News">1 if shares rose and spreads tightened, -1 if both went the other way, and otherwise 0.</param>
    private sealed record DailyMove(double Actual, double Predicted, int News, bool IsReport, double FromRates);

    private sealed class WithoutTodaysQuotes(IInputReader market) : IInputReader
    {
        public AsOf AsOf => market.AsOf;

        public IReadOnlyList<object> Read(InputKey inputKey) =>
            QuoteFamily.Of(inputKey) is (var family, QuoteHorizon.Latest) && family != QuoteFamily.CreditEvents
            && market.Read(family.Earlier(inputKey.Subject).InputKey) is [_, ..] earlier
                ? earlier
                : market.Read(inputKey);
    }
}
