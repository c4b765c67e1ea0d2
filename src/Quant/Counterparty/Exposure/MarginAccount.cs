using System.Numerics;
using System.Runtime.CompilerServices;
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

        var (counterparty, own) = Outlook(slice);
        for (var block = 0; block < Balance.Length; block++)
        {
            var required = terms.Required(slice.Value[block], counterparty[block], own[block]);
            Balance[block] = _isOpen ? terms.AfterCall(Balance[block], required) : required;
        }

        _isOpen = true;
    }

    /// <summary>The variation margin as multiples of the slice's value and of its amount at each party's default.</summary>
    public (Vector<double> Value, Vector<double> Counterparty, Vector<double> Own) Shares(ExposureSlice slice, int block)
    {
        if (terms.Agreement.Balance is not null && slice.Time < firstCall)
        {
            return default;
        }

        var (counterparty, own) = Outlook(slice);
        var covered = terms.Covered(slice.Value[block], counterparty[block], own[block]);
        var zero = Vector<double>.Zero;
        var share = Vector.ConditionalSelect(Vector.Equals(covered, zero), zero, terms.BeyondThresholds(covered) / covered);
        var ofTheirs = Vector.ConditionalSelect(Vector.Equals(covered, counterparty[block].Amount), share, zero);
        return terms.Agreement.Rule == CollateralRule.Optimal ? (zero, ofTheirs, share - ofTheirs) : (share, zero, zero);
    }

    private (CloseOut[] Counterparty, CloseOut[] Own) Outlook(ExposureSlice slice) =>
        terms.Agreement.Rule == CollateralRule.ModelIndependent
            ? (slice.Counterparty.Estimated, slice.Own.Estimated)
            : (slice.Counterparty.AtDefault, slice.Own.AtDefault);
}
