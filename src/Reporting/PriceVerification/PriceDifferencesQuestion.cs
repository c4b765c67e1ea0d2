using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>The <c>price-differences</c> command and route: a snapshot's last price verification, as it was stored.</summary>
internal sealed class PriceDifferencesQuestion() : Question(
    "price-differences", "Show the last price verification of a snapshot again.", ReportRequest.SnapshotParameters)
{
    public override Answer Ask(ReportRequest request)
    {
        var source = request.ResolveSnapshot();
        var snapshot = source.Close!;
        return request.Archive.Database.Read(session => AuditLog.Actions(
                session,
                row => row.Date == snapshot.Date && row.Version == snapshot.Version && row.Action == AuditAction.VerifyPrices)
            is [.., var last]
                ? VerificationReport.Of(last, VerificationReport.Load(session, last.Id!.Value))
                : new($"The prices of {source} have not been verified", VerificationReport.Columns, [], []));
    }
}
