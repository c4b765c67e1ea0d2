using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Curves;

public enum RateInstrument
{
    Deposit,
    Swap,
    Ois,
}

/// <summary>The par rate, as a decimal, of an instrument that starts on the spot date.</summary>
public sealed record RateQuote(RateInstrument Instrument, Tenor Tenor, double Rate);
