namespace RiskPipeline.Host.Commands;

internal static class Words
{
    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
