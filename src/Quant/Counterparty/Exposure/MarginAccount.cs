using System.Numerics;
using RiskPipeline.Quant.Counterparty.Collateral;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>The collateral balance along one batch of paths.</summary>
/// <param name="firstCall">Until this time a stated balance stands, whatever the rule asks for.</param>
internal sealed class MarginAccount(MarginTerms terms, int paths, double firstCall)
{
    private bool _isOpen;

    public MarginTerms Terms => terms;

    public Vector<double>[] Balance { get; } = new Vector<double>[paths / Vector<double>.Count];

    /// <summary>Makes the margin call of the next slice.</summary>
    public void Call(ExposureSlice slice)
    {
        if (terms.Agreement.Balance is { } stated && (!_isOpen || slice.Time < firstCall))
        {
            Array.Fill(Balance, new(stated));
            _isOpen = true;
            if (slice.Time < firstCall)
            {
                return;
            }
        }

        var (counterparty, own) = terms.Agreement.Rule == CollateralRule.ModelIndependent
            ? (slice.Counterparty.Estimated, slice.Own.Estimated)
            : (slice.Counterparty.AtDefault, slice.Own.AtDefault);
        for (var block = 0; block < Balance.Length; block++)
        {
            var required = terms.Required(slice.Value[block], counterparty[block], own[block]);
            Balance[block] = _isOpen ? terms.AfterCall(Balance[block], required) : required;
        }

        _isOpen = true;
    }
}
