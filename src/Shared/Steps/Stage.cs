namespace RiskPipeline.Shared.Steps;

/// <summary>The stage of a step, which decides on which queue its units wait. The numbers are stored.</summary>
public enum Stage
{
    Planning = 0,
    Calibration = 1,

    /// <summary>Fits that no CDS value should wait for, such as those of a whole index.</summary>
    SlowCalibration = 2,
    Valuation = 3,
    SlowValuation = 4,
    Risk = 5,

    /// <summary>Sensitivities that take seconds, such as those of a netting set.</summary>
    SlowRisk = 6,

    /// <summary>Figures beside the official ones, such as those of other models. The live run leaves them out.</summary>
    CloseOnly = 7,

    /// <summary>The totals of a close, with which it is sealed.</summary>
    Sealing = 8,
}
