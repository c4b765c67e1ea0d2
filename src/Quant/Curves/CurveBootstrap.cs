using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Curves;

/// <summary>
/// Fits one flat forward rate up to each instrument's pillar, shortest first. Given the earlier pillars, an instrument is worth
/// constant + Σ weight × exp(exposure × forward), whose root Newton's method finds in a few steps.
/// </summary>
internal sealed class CurveBootstrap(DiscountCurve? shape)
{
    private const double LowestForward = -1;
    private const double HighestForward = 5;
    private const int MaxIterations = 60;

    // Newton's method converges quadratically, so the error after a step this small is below rounding.
    private const double LastStep = 1e-10;

    // Each list starts with an entry for time 0. A forward rate holds up to its time.
    private readonly List<double> _times = [0];
    private readonly List<double> _forwards = [0];
    private readonly List<double> _integrals = [0];
    private readonly List<(double Weight, double Exposure)> _openTerms = [];

    // This is the piece that was read last. An instrument's terms are in order of date, so the next one is close by.
    private int _piece;

    /// <param name="shape">A curve over whose forward rates the flat pieces are fitted as a spread.</param>
    /// <exception cref="CalibrationException">An instrument cannot be repriced.</exception>
    public static DiscountCurve Fit(DateOnly today, IEnumerable<CurveInstrument> instruments, DiscountCurve? shape = null)
    {
        var bootstrap = new CurveBootstrap(shape);
        foreach (var instrument in instruments.OrderBy(instrument => instrument.Pillar))
        {
            bootstrap.AddPillar(today.YearsUntil(instrument.Pillar), instrument);
        }

        var fitted = new DiscountCurve(today, bootstrap._times[1..], bootstrap._forwards[1..]);
        return shape?.Plus(fitted) ?? fitted;
    }

    private void AddPillar(double time, CurveInstrument instrument)
    {
        var lastPillar = _times[^1];
        if (time <= lastPillar)
        {
            throw new OutOfDomainException($"{instrument.Describe()} ends on the same day as another quote");
        }

        double Beyond(double later) => Math.Max(later - lastPillar, 0);
        var constant = instrument.KnownValue;
        _openTerms.Clear();
        foreach (var (amount, start, end, payment) in instrument.Terms)
        {
            var weight = amount * Math.Exp(KnownIntegral(end) - KnownIntegral(start) - KnownIntegral(payment));
            var exposure = Beyond(end) - Beyond(start) - Beyond(payment);
            if (exposure == 0)
            {
                constant += weight;
            }
            else
            {
                _openTerms.Add((weight, exposure));
            }
        }

        var forward = Root(constant)
            ?? throw new CalibrationException($"no forward rate from -100% to 500% reprices {instrument.Describe()}");
        _integrals.Add(_integrals[^1] + forward * (time - lastPillar));
        _forwards.Add(forward);
        _times.Add(time);
    }

    /// <summary>The integral of the forward rate up to a time, without the piece that is being fitted.</summary>
    private double KnownIntegral(double time)
    {
        if (time <= 0)
        {
            return 0;
        }

        var known = Math.Min(time, _times[^1]);
        while (_times[_piece] < known)
        {
            _piece++;
        }

        while (_piece > 0 && _times[_piece - 1] >= known)
        {
            _piece--;
        }

        var fitted = _integrals[_piece] - _forwards[_piece] * (_times[_piece] - known);
        return shape is null ? fitted : fitted + shape.Forwards.Integral(time);
    }

    private double? Root(double constant)
    {
        var forward = _forwards[^1];
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var value = constant;
            var slope = 0.0;
            foreach (var (weight, exposure) in _openTerms)
            {
                var term = weight * Math.Exp(exposure * forward);
                value += term;
                slope += term * exposure;
            }

            var step = value / slope;
            forward = Math.Clamp(forward - step, LowestForward, HighestForward);
            if (Math.Abs(step) < LastStep)
            {
                return forward;
            }
        }

        return null;
    }
}
