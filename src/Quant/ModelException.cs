namespace RiskPipeline.Quant;

/// <summary>A model has no answer for its inputs. The message names the input and is fit to show to a user.</summary>
public abstract class ModelException(string message) : Exception(message);

/// <summary>An input lies outside what the model is defined for.</summary>
public sealed class OutOfDomainException(string message) : ModelException(message);

/// <summary>No parameters of the model reprice a quote.</summary>
public sealed class CalibrationException(string message) : ModelException(message);
