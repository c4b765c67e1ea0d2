using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Rates;

/// <summary>
/// Bootstraps the Hull-White volatility of a netting set to its <see cref="SwaptionStrip"/>, or to the one that the book states.
/// A volatility that is pinned, or fitted to caps for want of swaptions, is constant.
/// </summary>
internal sealed class ShortRateStep() : Step<ShortRateFit>("short-rate", Stage.SlowCalibration)
{
    protected override ShortRateFit Run(string subject, IInputs inputs)
    {
        var strip = SwaptionStrip.Parse(subject);
        var currency = strip.Currency;
        if (inputs.Read(CalibrationStrip.Of(currency)).SingleOrDefault()?.Options is { } stated)
        {
            strip = strip with { Options = stated };
        }

        var (pinnedVolatility, meanReversion) = RateModelQuotes.Of(currency, inputs);
        if (pinnedVolatility is not null || new RateVolatilities(currency, inputs).Swaptions.Count == 0)
        {
            var (model, worstError) = inputs.Need<HullWhiteFit>(currency);
            return new(new(model.MeanReversion, model.Volatility), worstError);
        }

        var options = new QuotedOptions(currency, inputs);
        var fit = ShortRateFit.ToStrip(options.Priced(strip), options.Rates, meanReversion ?? HullWhiteFit.DefaultMeanReversion);
        OptionFitQuality.Note("Hull-White model", currency, fit.WorstError, inputs);
        return fit;
    }
}
