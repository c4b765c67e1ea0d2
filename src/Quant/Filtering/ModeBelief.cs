namespace RiskPipeline.Quant.Filtering;

/// <summary>What the readings so far say of the hidden number, and of the mode behind the last of them.</summary>
/// <param name="Modes">The weights of all their components sum to 1.</param>
/// <param name="LogLikelihood">Of all the readings.</param>
public sealed record ModeBelief(IReadOnlyList<ModeLaw> Modes, double LogLikelihood)
{
    public GaussianMixture Law => new(Modes.SelectMany(mode => mode.Components));

    public static ModeBelief Prior(GaussianMixture law, ModeSwitch first) => new([new([.. law.Components], first)], 0);

    /// <param name="mode">0 or 1.</param>
    public double Probability(int mode) => Modes[mode].Mass;
}

public sealed record ModeLaw(Component[] Components, ModeSwitch Next)
{
    public double Mass => Components.Sum(each => each.Weight);
}
