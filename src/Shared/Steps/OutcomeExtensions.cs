using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Steps;

/// <summary>Passes the caveats and the failure of an outcome on to the result that is being computed.</summary>
public static class OutcomeExtensions
{
    /// <summary>Returns another step's value. The caller inherits its caveats, and fails if it failed.</summary>
    public static T Need<T>(this IInputs inputs, string subject)
        where T : class => inputs.Inherit(inputs.Get<T>(subject));

    public static T Inherit<T>(this IInputs inputs, Outcome<T> outcome)
        where T : class
    {
        foreach (var caveat in outcome.Caveats)
        {
            inputs.Note(caveat);
        }

        return outcome.Value ?? throw new UnusableInputException(outcome.Caveats.FailureReason());
    }

    public static void Note(this IInputs inputs, Status status, string reason) => inputs.Note(new(status, reason));
}
