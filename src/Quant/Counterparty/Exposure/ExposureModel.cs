using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>A portfolio with the models of its credit and its market, and what is asked of them.</summary>
internal sealed record ExposureCase(Portfolio Portfolio, CreditModel Credit, CrossAssetModel Market, ExposureRequest Request)
{
    /// <summary>The times at which its grid breaks. There are none if nothing is left to pay.</summary>
    public List<double> Breaks()
    {
        var breaks = Request.SharedTables?.GetOrAdd("breaks", [Portfolio.Trades], Portfolio.Breaks) ?? Portfolio.Breaks();
        var end = breaks.DefaultIfEmpty().Max();
        return [.. breaks, .. Request.Breaks(Market.Discount.Today).Where(time => time > 0 && time < end)];
    }
}

/// <summary>
/// An <see cref="ExposureCase"/> reduced to tables of parameters on a time grid, which is all that the paths read.
/// </summary>
internal sealed class ExposureModel
{
    private readonly CorrelatedFactors _correlated;

    /// <param name="earlier">
    /// A model of the same netting set on the same grid and another market, whose work may be reused.
    /// </param>
    public ExposureModel(ExposureCase @case, TimeGrid grid, ExposureModel? earlier = null)
    {
        var (portfolio, credit, market, request) = @case;
        Case = @case;
        Tabulation = new(grid, request.MarginPeriod, earlier?.Tabulation)
        {
            EstimatesJumps = request.EstimatesJumps,
            NeedsDeltas = request.HasDynamicMargin,
            Shared = request.SharedTables,
            SharesPaths = request.SharesPaths,
        };
        var links = new FactorLinks(portfolio, credit, market, Tabulation);
        _correlated = links.Correlated;
        Book = new(portfolio, links.CreditMattersUntil, Tabulation);
        Credit = credit.Tabulate(Book, _correlated, Tabulation);
        Market = new(portfolio, Book.Currencies.Select(currency => currency.Code), market, links, Tabulation);

        var parameters = Tabulation.Parameters;
        var ownLoss = portfolio.Own is null ? 0 : credit.LossGivenDefault(portfolio.Own);
        var discountFactors =
            grid.Times.Select(market.Discount.DiscountFactor).SelectMany(factor => (double[])[factor, 1 / factor]);
        LossGivenDefault = parameters.Add(ParameterRoles.Model, credit.LossGivenDefault(portfolio.Counterparty), ownLoss);
        Probabilities = parameters.Add(ParameterRoles.Model, [Credit.Probabilities], Outlooks.Count);
        DiscountFactors = parameters.Add(ParameterRoles.Model, [[.. discountFactors]], width: 2);
        Costs = new(request.Costs, Tabulation);

        var firstCall = request.FirstCall(market.Discount.Today);
        Accounts = [.. request.Agreements.Select(agreement => new CollateralAccount(agreement, grid, firstCall, portfolio))];
    }

    public ExposureCase Case { get; }

    public Tabulation Tabulation { get; }

    public TimeGrid Grid => Tabulation.Grid;

    public CreditBook Book { get; }

    public ICreditPaths Credit { get; }

    public MarketPaths Market { get; }

    /// <summary>An account for each agreement of the request.</summary>
    public IReadOnlyList<CollateralAccount> Accounts { get; }

    public RunningCosts Costs { get; }

    /// <summary>The loss given default of each <see cref="Party"/>.</summary>
    public Coefficients LossGivenDefault { get; }

    /// <summary>The exact probability of each outlook, by time step.</summary>
    public ParameterTable Probabilities { get; }

    /// <summary>The numeraire's discount factor and its inverse, by time step.</summary>
    public ParameterTable DiscountFactors { get; }

    /// <summary>Whether an outlook can happen, which it cannot if it needs our default and we have no name.</summary>
    public bool CanHappen(Outlook outlook) => outlook.Defaulter() != Party.Own || Case.Portfolio.Own is not null;

    /// <summary>Moves a batch of paths on to a time step. This is the body of every time loop.</summary>
    public ExposureState Advance(PathBatch batch, int step, bool isRecording = false)
    {
        batch.StartStep(isRecording);
        var motions = new BrownianMotions(_correlated, batch, step);
        var credit = step < Book.Steps
            ? Credit.Advance(batch, step, motions)
            : new DefaultsAlone(batch.Tape, Probabilities[step]);
        var market = Market.Advance(batch, step, motions, credit);
        return new(this, batch, step, credit, market);
    }

    /// <summary>A trade's part of each table that is a sum over trades.</summary>
    public IEnumerable<TradeEntries> EntriesOf(PortfolioTrade trade) =>
        Credit.EntriesOf(trade).Concat(trade.Legs.SelectMany(Market.EntriesOf));
}
