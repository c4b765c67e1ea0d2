namespace RiskPipeline.Shared;

/// <summary>The database or the broker cannot be used for now. The message says which. Work stays due.</summary>
public sealed class UnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A user's file or request is refused, and nothing has changed. The message says what to correct.</summary>
public sealed class RefusedException(string message) : Exception(message);
