using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Tranches;

/// <summary>The Gaussian correlations at which tranches of one maturity have given prices.</summary>
public sealed class ImpliedCorrelation(TrancheModel model, TrancheSchedule schedule)
{
    /// <summary>No higher correlation is searched.</summary>
    public const double Highest = 0.999;

    private const double LowestCompound = 0.0001;
    private const double Accuracy = 1e-12;
    private const int ScanSteps = 16;

    /// <summary>The correlation at the detachment, given that at the attachment; null if there is no solution.</summary>
    public double? Base(Tranche tranche, TranchePrice price, double attachmentCorrelation) => Root.OfRising(
        correlation => -Excess(tranche, price, StrikeCopulas.Gaussian(attachmentCorrelation, correlation)),
        guess: 0.5,
        step: 0.1,
        limits: (0, Highest),
        Accuracy);

    /// <summary>Every correlation from 0.01% up that gives the price at both strikes. A mezzanine has up to two.</summary>
    public IReadOnlyList<double> Compound(Tranche tranche, TranchePrice price)
    {
        double ExcessAt(double correlation) => Excess(tranche, price, StrikeCopulas.Gaussian(correlation, correlation));
        double Slope(double correlation) => (ExcessAt(correlation + 1e-5) - ExcessAt(correlation - 1e-5)) / 2e-5;

        // Prices move fastest near the ends, so the scan is densest there.
        double[] scan =
        [
            .. Enumerable.Range(0, ScanSteps + 1)
                .Select(i => double.Lerp(LowestCompound, Highest, (1 - double.CosPi((double)i / ScanSteps)) / 2)),
        ];
        var edges = new SortedSet<double>(scan);
        for (var i = 1; i < ScanSteps; i++)
        {
            // Two roots can hide between neighbouring points where the price turns back just short of the quote.
            var nearest = ExcessAt(scan[i]);
            if (nearest * (ExcessAt(scan[i - 1]) - nearest) > 0 && nearest * (ExcessAt(scan[i + 1]) - nearest) > 0
                && Root.Between(Slope, scan[i - 1], scan[i + 1], accuracy: 1e-5) is { } turn)
            {
                edges.Add(turn);
            }
        }

        var roots = edges.Zip(edges.Skip(1), (low, high) => Root.Between(ExcessAt, low, high, Accuracy));
        return [.. roots.OfType<double>().Distinct()];
    }

    private double Excess(Tranche tranche, TranchePrice price, StrikeCopulas copulas)
    {
        var legs = model.Legs(tranche, copulas, schedule);
        Require.That(legs.Outstanding > 0, $"the {tranche} tranche is wiped out, so it has no price");
        return schedule.Upfront(legs, Require.NotNegative(price.Coupon, "a spread or coupon")) / legs.Outstanding
            - Require.Finite(price.Upfront, "an upfront");
    }
}
