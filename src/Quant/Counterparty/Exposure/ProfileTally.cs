using System.Numerics.Tensors;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Exposure at the times of the grid, so that nothing is interpolated across a payment.</summary>
internal sealed class ProfileTally(ExposureModel model, CollateralAccount account) : IDetailTally
{
    private const double Confidence = 0.95;
    private const int DefaultPoints = 20;

    private readonly double[] _times = model.Grid.Times;
    private readonly View[] _plain = Array.ConvertAll(model.Grid.Times, _ => new View(account, Outlook.BothAlive));
    private readonly View[] _givenDefault = Array.ConvertAll(model.Grid.Times, _ => new View(account, Outlook.CounterpartyFirst));
    private readonly MeanWhileAlive _margin = new(model.Grid.Times.Length);
    private readonly MeanWhileAlive _capital = new(model.Grid.Times.Length);

    public void Add(ExposureState state)
    {
        _plain[state.Step].Add(state);
        _givenDefault[state.Step].Add(state);
        if (account.Agreement.DynamicMargin is not null)
        {
            _margin.Add(state, RunningCosts.FundedMargin(state, account));
        }

        if (model.Case.Request.Costs.Capital is not null)
        {
            _capital.Add(state, model.Costs.Capital(state, account));
        }
    }

    public CounterpartyRisk Complete(CounterpartyRisk risk)
    {
        var all = _times.Select((time, step) => new ProfilePoint(time, _plain[step].Levels(), _givenDefault[step].Levels())
        {
            InitialMargin = _margin.At(step),
            Capital = _capital.At(step),
        }).ToList();
        var dates = model.Case.Request.ProfileDates;
        var regular = dates.Count > 0 ? OnDates(all, dates) : Spaced(all);
        var peaks = Peaks(all, regular);

        // Of two points on one day, a chosen date takes precedence, and otherwise a peak.
        var shown = dates.Count > 0 ? regular.Concat(peaks) : peaks.Concat(regular);
        return risk with { Profile = [.. shown.DistinctBy(point => point.Day).OrderBy(point => point.Time)] };
    }

    // These are closer together at first.
    private static List<ProfilePoint> Spaced(List<ProfilePoint> all) =>
    [
        .. Enumerable.Range(1, DefaultPoints)
            .Select(point => all[^1].Time * Math.Pow((double)point / DefaultPoints, 1.5))
            .Select(aim => all.MinBy(point => Math.Abs(point.Time - aim))!),
    ];

    // A limit is held against the highest point shown, and a short trade may end before a long set's first regular time.
    private static IEnumerable<ProfilePoint> Peaks(List<ProfilePoint> all, List<ProfilePoint> regular)
    {
        Func<ProfilePoint, double?>[] measures =
        [
            point => point.Plain?.Potential, point => point.Plain?.Positive, point => point.Plain?.Negative,
            point => point.GivenDefault?.Potential, point => point.GivenDefault?.Positive, point => point.GivenDefault?.Negative,
        ];
        return measures.Where(measure => all.Max(measure) > (regular.Max(measure) ?? 0)).Select(measure => all.MaxBy(measure)!);
    }

    // The grid has a short step at the start of each chosen date. After the last payment there is no exposure.
    private List<ProfilePoint> OnDates(List<ProfilePoint> all, IEnumerable<DateOnly> dates) =>
    [
        .. from date in dates
           let time = model.Case.Market.Discount.Today.YearsUntil(date)
           where time > 0
           select all.Find(point => point.Time > time) ?? new(time, new(0, 0, 0), new(0, 0, 0)),
    ];

    private sealed class MeanWhileAlive(int steps)
    {
        private readonly double[] _sums = new double[steps];
        private readonly double[] _weights = new double[steps];

        public void Add(ExposureState state, PathVector amount)
        {
            var survival = state.Survival;
            _sums[state.Step] += TensorPrimitives.Dot<double>(survival.Numbers, amount.Numbers);
            _weights[state.Step] += TensorPrimitives.Sum<double>(survival.Numbers);
        }

        public double? At(int step) => _weights[step] > 0 ? _sums[step] / _weights[step] : null;
    }

    private sealed class View(CollateralAccount account, Outlook outlook)
    {
        private readonly WeightedSample _theyOwe = new();
        private readonly double[] _weightedExposures = new double[Enum.GetValues<Party>().Length];
        private double _weight;

        public void Add(ExposureState state)
        {
            var closeOut = state.CloseOut(outlook);
            _weight += TensorPrimitives.Sum<double>(closeOut.Weight.Numbers);
            foreach (var (balance, probability) in state.Balances(account, outlook))
            {
                for (var debtor = 0; debtor < _weightedExposures.Length; debtor++)
                {
                    var exposure = state.Loss(account, (Party)debtor).Exposure(closeOut, balance).Times(probability);
                    _weightedExposures[debtor] += TensorPrimitives.Dot<double>(closeOut.Weight.Numbers, exposure.Numbers);
                }
            }

            foreach (var (outcome, balance) in CloseOutSamples.Of(state, account, outlook))
            {
                var exposure = state.Loss(account, Party.Counterparty).Exposure(outcome, balance);
                _theyOwe.Add(outcome.Weight.Numbers, exposure.Numbers);
            }
        }

        public ExposureLevels? Levels() => _weight > 0
            ? new(Mean(Party.Counterparty), Mean(Party.Own), _theyOwe.Quantile(Confidence))
            : null;

        private double Mean(Party debtor) => _weightedExposures[(int)debtor] / _weight;
    }
}
