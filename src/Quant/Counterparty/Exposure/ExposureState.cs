using System.Runtime.InteropServices;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>A quantity on each path whose mean is known, to serve as a control variate.</summary>
internal readonly record struct Control(PathVector Sample, PathVector Mean);

/// <summary>
/// A netting set on a batch of paths at one time step: credit and market netted, with collateral applied. Each figure is computed
/// when it is first asked for. Amounts are in the numeraire at that time, unless they are said to be discounted.
/// </summary>
internal sealed class ExposureState(ExposureModel model, PathBatch batch, int step, ICreditState credit, MarketState market)
{
    /// <summary>The number of <see cref="Controls"/> of an outlook.</summary>
    public const int ControlsPerOutlook = 2;

    private const int MaxSampledPaths = 1 << 14;

    private readonly CreditOutlook?[] _credit = new CreditOutlook?[Outlooks.Count];
    private readonly CloseOutDistribution?[] _closeOuts = new CloseOutDistribution?[Outlooks.Count];
    private readonly Dictionary<CollateralAccount, AccountFigures> _accounts = [];
    private readonly MarginCallInputs?[] _marginCalls = new MarginCallInputs?[Outlooks.Count];
    private PathVector? _compounding;
    private PathVector? _discountFactor;

    public int Batch => batch.Index;

    public int Step => step;

    public Tape Tape => batch.Tape;

    /// <summary>Whether quantiles take these paths. They must keep every draw, so they take only the first.</summary>
    public bool IsSampled => batch.Index * batch.Paths < MaxSampledPaths;

    public PathVector DiscountFactor => _discountFactor ??= Tape.Read(model.DiscountFactors[step][0]);

    /// <summary>The value while both parties are alive.</summary>
    public PathVector Value => MarginCall(Outlook.BothAlive).Value;

    /// <summary>Each path's weight with both parties alive. Its mean is the <see cref="SurvivalProbability"/>.</summary>
    public PathVector Survival => Alive.Weight.Times(market.QuantoWeight(Outlook.BothAlive));

    public PathVector SurvivalProbability => Tape.Read(model.Probabilities[step][(int)Outlook.BothAlive]);

    private CreditOutlook Alive => field ??= _credit[(int)Outlook.BothAlive] ?? credit.Survival();

    private PathVector Compounding => _compounding ??= Tape.Read(model.DiscountFactors[step][1]);

    /// <summary>This step's part of an adjustment on each path, discounted and weighted.</summary>
    public PathVector Term(CollateralAccount account, Adjustment adjustment) =>
        FiguresOf(account).Terms[(int)adjustment] ??= adjustment switch
        {
            Adjustment.Fva => Term(account, Adjustment.Fca) - Term(account, Adjustment.Fba),
            _ when adjustment.IsRunningCost() => DiscountFactor * model.Costs.Accrual(adjustment, this, account),
            _ => model.CanHappen(adjustment.Supposes()) ? WeightedLoss(account, adjustment.Supposes()) : PathVector.Zero,
        };

    /// <summary>The regulatory exposure at default. It is known only if the terms ask for the cost of capital.</summary>
    public PathVector ExposureAtDefault(CollateralAccount account) =>
        FiguresOf(account).ExposureAtDefault ??= model.Costs.ExposureAtDefault(this, account);

    /// <summary>The discounted loss of the survivor at an outlook's default, times the weight of that default.</summary>
    public PathVector WeightedLoss(CollateralAccount account, Outlook outlook)
    {
        var closeOut = CloseOut(outlook);
        var loss = Loss(account, outlook.Defaulter()!.Value);
        return DiscountFactor * closeOut.Weight * MeanOverBalances(account, balance => loss.Loss(closeOut, balance), outlook);
    }

    /// <summary>The mean of a figure over the balances that we may hold on each path.</summary>
    public PathVector MeanOverBalances(
        CollateralAccount account, Func<PathVector, PathVector> figure, Outlook outlook = Outlook.BothAlive)
    {
        var mean = PathVector.Zero;
        foreach (var (amount, probability) in Balances(account, outlook))
        {
            mean += figure(amount).Times(probability);
        }

        return mean;
    }

    /// <summary>An outlook's weight, and that weight times the part of the discounted value whose mean is known.</summary>
    public Control[] Controls(Outlook outlook)
    {
        // A default's weight is that of the whole step. Survival is at a point in time, so the step's length weighs it.
        var isSurvival = outlook == Outlook.BothAlive;
        var length = isSurvival ? model.Grid.Length(step) : 1;
        var meanLength = isSurvival && model.Book.Steps > 0 ? model.Grid.Edges[model.Book.Steps] / model.Book.Steps : 1;

        var ofOutlook = isSurvival ? Alive : Credit(outlook);
        var weight = length * ofOutlook.Weight;
        var probability = length * Tape.Read(model.Probabilities[step][(int)outlook]);
        var ofMarket = probability * Tape.Read(model.Market.ControlMeans[step]);
        var ofCredit = step == 0 && model.Credit.ControlMeans is { } means
            ? Sum(Tape.Read(means[(int)outlook]))
            : PathVector.Zero;
        return
        [
            new(weight, probability),
            new(weight * market.Control + meanLength * ofOutlook.Control, ofMarket + meanLength * ofCredit),
        ];
    }

    /// <summary>Stores what an account passes on to later steps. A step that asks for no adjustment must call this.</summary>
    public void SaveStates(CollateralAccount account)
    {
        UnmetCalls(account);
        if (step == 0)
        {
            InitialMargins(account);
        }
    }

    public InitialMargins InitialMargins(CollateralAccount account) =>
        FiguresOf(account).InitialMargins ??= account.InitialMargin.At(MarginCall(Outlook.BothAlive));

    public DefaultLoss Loss(CollateralAccount account, Party defaulter) =>
        account.LossAtDefaultOf(defaulter, MarginCall(Outlook.BothAlive), InitialMargins(account).Against(defaulter));

    /// <summary>The collateral that we may hold just before an outlook's close-out.</summary>
    public AccountBalance[] Balances(CollateralAccount account, Outlook outlook)
    {
        // The value before a default differs only in a unilateral outlook, which lacks the other party's devaluation drift.
        var before = outlook.IsUnilateral() && model.Market.QuantoWeights is not null ? outlook : Outlook.BothAlive;
        return FiguresOf(account).Balances[(int)before] ??= account.Balances(MarginCall(before), UnmetCalls(account));
    }

    public CloseOutDistribution CloseOut(Outlook outlook) => _closeOuts[(int)outlook] ??= Net(outlook, Credit(outlook));

    private AccountFigures FiguresOf(CollateralAccount account) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_accounts, account, out _) ??= new();

    private UnmetCalls? UnmetCalls(CollateralAccount account) =>
        FiguresOf(account).UnmetCalls ??= account.Advance(MarginCall(Outlook.BothAlive));

    private CreditOutlook Credit(Outlook outlook) => _credit[(int)outlook] ??= credit.Given(outlook);

    private MarginCallInputs MarginCall(Outlook outlook) => _marginCalls[(int)outlook] ??= new(this, model, batch, outlook);

    private Conversion CreditConversion(int currency, Outlook outlook) =>
        market.Conversion(model.Book.Currencies[currency].Code, outlook);

    private CloseOutDistribution Net(Outlook outlook, CreditOutlook ofCredit)
    {
        var (_, atDefault, atCloseOut) = market.Amounts(outlook);
        var weightedJumps = PathVector.Zero;
        for (var currency = 0; currency < ofCredit.Amounts.Length; currency++)
        {
            var amounts = ofCredit.Amounts[currency];
            var conversion = CreditConversion(currency, outlook);
            atDefault += amounts.Value.Times(conversion.AtDefault);
            atCloseOut += (amounts.Value + amounts.Move).Times(conversion.AtCloseOut);
            weightedJumps += amounts.WeightedJumps.Times(conversion.AtCloseOut);
        }

        return new(ofCredit.Weight.Times(market.QuantoWeight(outlook)), Compounded(atDefault), Compounded(atCloseOut))
        {
            CollateralGrowth = market.Conversion(model.Case.Market.CollateralCurrency, outlook).Growth,
            Jumps = weightedJumps.IsZero ? null : new(ofCredit, weightedJumps, Compounding),
        };
    }

    private PathVector ValueBefore(Outlook outlook)
    {
        var sum = market.Amounts(outlook).Before;
        var values = credit.Values();
        for (var currency = 0; currency < values.Length; currency++)
        {
            sum += values[currency].Times(CreditConversion(currency, outlook).Before);
        }

        return Compounded(sum);
    }

    // The market's part comes from each path's deltas. That of credit spreads is the mean square of the paths' sampled moves.
    private PathVector MarginPeriodVariance()
    {
        var ofSpreads = Credit(Outlook.BothAlive).Amounts.Index().Aggregate(
            PathVector.Zero, (sum, each) => sum + each.Item.Move.Times(CreditConversion(each.Index, Outlook.BothAlive).Before));
        var spreadVariance = ofSpreads.IsZero ? ofSpreads : Mean(Survival * ofSpreads * ofSpreads) / Mean(Survival);
        return Compounding * Compounded(market.MarginPeriodVariance() + spreadVariance);
    }

    private CloseOutDistribution Estimated(Outlook outlook) => Net(outlook, credit.Estimated(outlook));

    private PathVector Compounded(PathVector discounted) => discounted.IsZero ? batch.Tape.Constant(0) : Compounding * discounted;

    // These are the figures of one account that have been computed so far.
    private sealed class AccountFigures
    {
        private static readonly int Adjustments = Enum.GetValues<Adjustment>().Length;

        public PathVector?[] Terms { get; } = new PathVector?[Adjustments];

        public AccountBalance[]?[] Balances { get; } = new AccountBalance[]?[Outlooks.Count];

        public UnmetCalls? UnmetCalls { get; set; }

        public InitialMargins? InitialMargins { get; set; }

        public PathVector? ExposureAtDefault { get; set; }
    }

    private sealed class MarginCallInputs(ExposureState state, ExposureModel model, PathBatch batch, Outlook outlook)
        : IMarginCallInputs
    {
        private PathVector? _value;

        public PathBatch Batch => batch;

        public int Step => state.Step;

        public PathVector Value => _value ??= state.ValueBefore(outlook);

        // Both parties' outlooks count alike, so that each of them finds the same balance.
        public PathVector MarginPeriodMove
        {
            get
            {
                PathVector MoveAt(Outlook first) => state.CloseOut(first).Amount - state.CloseOut(first).AtDefault;
                return model.CanHappen(Outlook.OwnFirst)
                    ? 0.5 * (MoveAt(Outlook.CounterpartyFirst) + MoveAt(Outlook.OwnFirst))
                    : MoveAt(Outlook.CounterpartyFirst);
            }
        }

        public PathVector MarginPeriodVariance => state.MarginPeriodVariance();

        public CloseOutDistribution? AtDefaultOf(Party party, bool isEstimated)
        {
            var first = Outlooks.Bilateral[(int)party];
            var closeOut = !model.CanHappen(first) ? null : isEstimated ? state.Estimated(first) : state.CloseOut(first);
            return closeOut is null ? null : new(closeOut.Weight, closeOut.AtDefault, closeOut.AtDefault);
        }

        public PathVector LossGivenDefault(Party party) => batch.Tape.Read(model.LossGivenDefault[(int)party]);
    }
}
