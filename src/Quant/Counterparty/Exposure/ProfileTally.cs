namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Exposure at some of the model's own times, so that nothing is interpolated across a payment.</summary>
internal sealed class ProfileTally(IReadOnlyList<double> times) : ITally
{
    private const double Confidence = 0.95;

    private readonly SortedDictionary<double, (View Plain, View GivenDefault)> _points =
        new(ExposureGrid.ProfileTimes(times).ToDictionary(time => time, _ => (new View(), new View())));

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
            _theyOwe.Weight > 0 ? new(_theyOwe.Mean, _weOwe.Mean, _theyOwe.Quantile(Confidence)) : null;
    }
}
