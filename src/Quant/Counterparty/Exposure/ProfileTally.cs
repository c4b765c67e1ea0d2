namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Exposure at some of the model's own times, so that nothing is interpolated across a payment.</summary>
internal sealed class ProfileTally(IReadOnlyList<double> times) : ITally
{
    private const int MostPoints = 20;
    private const double Confidence = 0.95;
    private const double Day = 1.0 / 365;

    private readonly SortedDictionary<double, (View Plain, View GivenDefault)> _points =
        new(Chosen(times).ToDictionary(time => time, _ => (new View(), new View())));

    public void Add(int batch, ExposureSlice slice, MarginAccount account)
    {
        if (_points.TryGetValue(slice.Time, out var point))
        {
            point.Plain.Add(slice.Plain, account);
            point.GivenDefault.Add(slice.Counterparty, account);
        }
    }

    public CounterpartyRisk Complete(CounterpartyRisk risk) => risk with
    {
        Profile = [.. _points.Select(at => new ProfilePoint(at.Key, at.Value.Plain.Levels(), at.Value.GivenDefault.Levels()))],
    };

    // Closer together at first, where exposure grows fastest, and no two on one day.
    private static IEnumerable<double> Chosen(IReadOnlyList<double> times) => Enumerable.Range(1, MostPoints)
        .Select(point => times[^1] * Math.Pow((double)point / MostPoints, 1.5))
        .Select(aim => times.MinBy(time => Math.Abs(time - aim)))
        .DistinctBy(time => Math.Round(time / Day));

    private sealed class View
    {
        private readonly WeightedSample _theyOwe = new();
        private readonly WeightedSample _weOwe = new();

        public void Add(DefaultScenarios scenarios, MarginAccount account)
        {
            for (var block = 0; block < account.Balance.Length; block++)
            {
                foreach (var (weight, amount) in scenarios.AtCloseOut(block))
                {
                    _theyOwe.Add(weight, account.Terms.CounterpartyDefault.Unsecured(amount, account.Balance[block]));
                    _weOwe.Add(weight, account.Terms.OwnDefault.Unsecured(amount, account.Balance[block]));
                }
            }
        }

        public ExposureLevels? Levels() =>
            _theyOwe.Weight > 0 ? new(_theyOwe.Mean, _weOwe.Mean, _theyOwe.Quantiles(Confidence)[0]) : null;
    }
}
