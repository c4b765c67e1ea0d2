using System.Globalization;
using RiskPipeline.Quant.Copulas;
using RiskPipeline.Quant.Tranches;

namespace RiskPipeline.Papers.Kolman.Part4;

/// <summary>
/// One of Tables 16 to 19, with each copula fitted again. The thesis prints no rate or maturity, and an index spread only for
/// 2013, so these are inferred from its Gaussian column. In 2014 and 2015 the senior tranche is fitted with a detachment point of
/// 60%, although the traded one detaches at 100%.
/// </summary>
/// <param name="Printed">
/// The printed table. A tranche's row holds its quote and then its spread under each of the eight copulas. The last two rows
/// hold each copula's sum of squared errors, in percentage points, and its correlation, if it has one.
/// </param>
internal sealed record CopulaTable(HomogeneousDeal Deal, Tranche[] Tranches, string Printed)
{
    private const double Percent = 100;

    public static CopulaTable Of2008 { get; } = new(
        HomogeneousDeal.ITraxx(119.49, rate: 0.0479, years: 5.25),
        HomogeneousDeal.Between(0, 3, 6, 9, 12, 22),
        """
        0.2066  0.1985  0.2063  0.2074  0.2074  0.2075  0.2071  0.1975  0.1906
        0.0609  0.0905  0.0633  0.0593  0.0587  0.0588  0.0608  0.0943  0.1121
        0.0353  0.0572  0.0313  0.0333  0.0339  0.0337  0.0334  0.0594  0.0781
        0.0188  0.0394  0.0223  0.0243  0.0245  0.0246  0.0238  0.0404  0.0559
        0.0091  0.0203  0.0211  0.0168  0.0163  0.0168  0.0158  0.0199  0.0266
        error   19.72   1.80    0.97    0.93    1.01    0.75    23.63   63.91
        rho     0.4418  0.3453  0.5775  0.5817  0.5864  0.9946
        """);

    public static CopulaTable Of2013 { get; } = new(
        HomogeneousDeal.ITraxx(117.207, rate: 0.009, years: 4.98),
        HomogeneousDeal.Between(0, 3, 6, 9, 12, 22),
        """
        0.1584  0.1522  0.1581  0.1588  0.1588  0.1589  0.1584  0.1512  0.1447
        0.0594  0.0769  0.0611  0.0591  0.0590  0.0589  0.0609  0.0798  0.0946
        0.0404  0.0522  0.0381  0.0380  0.0381  0.0382  0.0372  0.0544  0.0717
        0.0260  0.0384  0.0262  0.0286  0.0284  0.0288  0.0269  0.0397  0.0563
        0.0137  0.0224  0.0185  0.0194  0.0188  0.0193  0.0174  0.0225  0.0340
        error   7.12    0.31    0.44    0.37    0.44    0.27    9.26    37.34
        rho     0.5508  0.5666  0.6334  0.6399  0.6346  0.9920
        """);

    public static CopulaTable Of2014 { get; } = new(
        HomogeneousDeal.ITraxx(75.69, rate: -0.0078, years: 5.1),
        HomogeneousDeal.Between(0, 3, 6, 12, 60),
        """
        0.0891  0.0842  0.0892  0.0894  0.0894  0.0894  0.0893  0.0836  0.0793
        0.0295  0.0441  0.0299  0.0287  0.0288  0.0286  0.0290  0.0457  0.0555
        0.0153  0.0271  0.0155  0.0176  0.0174  0.0178  0.0173  0.0282  0.0405
        0.0035  0.0055  0.0077  0.0071  0.0072  0.0071  0.0065  0.0052  0.0092
        error   3.78    0.17    0.19    0.18    0.20    0.13    4.64    14.37
        rho     0.6497  0.5686  0.7246  0.7319  0.7238  0.9988
        """);

    public static CopulaTable Of2015 { get; } = new(
        HomogeneousDeal.ITraxx(98.05, rate: -0.007, years: 5.15),
        HomogeneousDeal.Between(0, 3, 6, 12, 60),
        """
        0.1383  0.1285  0.1385  0.1387  0.1387  0.1385  0.1385  0.1277  0.1197
        0.0331  0.0640  0.0332  0.0319  0.0320  0.0335  0.0333  0.0663  0.0785
        0.0147  0.0372  0.0174  0.0185  0.0183  0.0194  0.0192  0.0385  0.0531
        0.0047  0.0063  0.0099  0.0095  0.0095  0.0091  0.0089  0.0059  0.0086
        error   15.56   0.34    0.39    0.38    0.41    0.37    17.83   38.87
        rho     0.5561  0.3142  0.6861  0.6917  0.7173  0.6307
        """);

    public IEnumerable<Entry> Entries()
    {
        var rows = Array.ConvertAll(Printed.Split('\n'), row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var spreads = Deal.Spreads(Tranches);
        double[] Errors(OneFactorCopula copula) =>
            [.. spreads(copula).Zip(rows, (spread, row) => Percent * (spread - (double)Number(row[0])))];
        string[] labels = [.. Tranches.Select(tranche => $"{tranche}"), "error", "rho"];
        foreach (var (index, family) in CopulaFamily.Compared.Index())
        {
            var parameters = family.Fit(Errors);
            var copula = family.Make(parameters);
            double[] ours = [.. spreads(copula), Errors(copula).Sum(error => error * error), Correlation(family, parameters)];

            // The first column holds the quote or the row's name.
            var column = index + 1;
            foreach (var (label, value, row) in labels.Zip(ours, rows))
            {
                if (column < row.Length)
                {
                    yield return Entry.Cell($"{family.Name} {label}", value, Number(row[column]), Cause(family));
                }
            }
        }
    }

    private static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>
    /// The correlation as the thesis defines it. Its Student t factors are scaled to a variance of 1, whereas ours have a
    /// variance of ν / (ν − 2). The two definitions differ only if the factors have different degrees of freedom ν.
    /// </summary>
    private static double Correlation(CopulaFamily family, double[] parameters)
    {
        if (family == CopulaFamily.DoubleTPlus
            && parameters is [var unscaled, var commonDegrees, var idiosyncraticDegrees]
            && commonDegrees != idiosyncraticDegrees)
        {
            var varianceRatio = (1 / unscaled - 1) * (1 - 2 / commonDegrees) / (1 - 2 / idiosyncraticDegrees);
            return 1 / (1 + varianceRatio);
        }

        return parameters[0];
    }

    private static string Cause(CopulaFamily family) => family.Name switch
    {
        "gaussian_plus" => "The printed rho is not the optimum. The thesis probably integrates across the jump at the threshold.",
        "nig_plus" => "Alpha and beta are not printed and the quotes hardly fix them. Our skew stops at -0.9.",
        "double_t_plus" => "The fit ends at 2 degrees of freedom, where rho loses its meaning. The thesis probably cuts a tail.",
        "gumbel" => "No theta gives the printed column. Ours is tested against the exact distribution of the default count.",
        _ => "The index spread, rate and maturity are inferred. Double t of 2015 also ends at its bound of 2 degrees of freedom.",
    };
}
