namespace RiskPipeline.Quant.Counterparty.Simulation;

/// <summary>What is supposed of the two parties in a time step.</summary>
internal enum Outlook
{
    /// <summary>The counterparty defaults, and we are alive. This gives the CVA.</summary>
    CounterpartyFirst,

    /// <summary>We default, and the counterparty is alive. This gives the DVA.</summary>
    OwnFirst,

    /// <summary>The counterparty defaults, whatever has become of us. This gives the unilateral CVA.</summary>
    CounterpartyAlone,

    /// <summary>We default, whatever has become of the counterparty. This gives the unilateral DVA.</summary>
    OwnAlone,

    /// <summary>Both are alive, as they are in an exposure profile.</summary>
    BothAlive,
}

internal enum Party
{
    Counterparty,
    Own,
}

internal static class Outlooks
{
    public const int Count = (int)Outlook.BothAlive + 1;

    public static IReadOnlyList<Outlook> All { get; } = Enum.GetValues<Outlook>();

    /// <summary>The first default of each <see cref="Party"/>.</summary>
    public static IReadOnlyList<Outlook> Bilateral { get; } = [Outlook.CounterpartyFirst, Outlook.OwnFirst];

    /// <summary>The sign, as we see it, of what a party owes.</summary>
    public static double Sign(this Party party) => party == Party.Counterparty ? 1 : -1;

    /// <summary>The party that defaults, or null if neither does.</summary>
    public static Party? Defaulter(this Outlook outlook) => outlook switch
    {
        Outlook.CounterpartyFirst or Outlook.CounterpartyAlone => Party.Counterparty,
        Outlook.OwnFirst or Outlook.OwnAlone => Party.Own,
        _ => null,
    };

    /// <summary>Whether a party is known to have survived until the time step.</summary>
    public static bool Observes(this Outlook outlook, Party party) => !outlook.IsUnilateral() || outlook.Defaulter() == party;

    public static bool IsUnilateral(this Outlook outlook) => outlook is Outlook.CounterpartyAlone or Outlook.OwnAlone;
}
