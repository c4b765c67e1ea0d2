using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.PortfolioLoss;

/// <summary>A type of trade that depends on many names.</summary>
internal interface IPoolProduct
{
    /// <summary>What the trade gains if each live member alone defaults now.</summary>
    IEnumerable<MemberJump> MemberJumps(Trade trade, IInputs inputs);
}
