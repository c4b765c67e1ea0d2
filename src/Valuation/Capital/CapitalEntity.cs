using RiskPipeline.Quant.Capital;
using RiskPipeline.Quant.Capital.SaCcr;
using RiskPipeline.Quant.Capital.SaCva;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Capital;

/// <summary>How the capital rules class a name or an index, from its row in the entities table.</summary>
internal sealed class CapitalEntity(string name, IInputs inputs)
{
    private const string InvestmentGrade = "investment_grade";
    private const string NotRated = "not_rated";

    private static readonly Column SectorColumn = Column.Choice<CapitalSector>("capital_sector");
    private static readonly Column QualityColumn = Column.Choice("credit_quality", InvestmentGrade, "high_yield", NotRated);
    private static readonly Column CentralCounterpartyColumn = Column.Flag("central_counterparty");
    private static readonly Column DefaultWeightColumn = Column.NotNegative("default_risk_weight_pct");
    private static readonly Column GroupColumn = Column.Text("legal_group");
    private static readonly Column EquityBucketColumn = Column.Count("equity_bucket", 1, CvaRiskFactor.EquityBuckets);

    private readonly Cells _cells = inputs.Entity(name)?.Cells ?? Cells.Of();

    public static ModelColumns Columns { get; } = new(
        Entity.Entities, SectorColumn, QualityColumn, RatingColumn.Column, CentralCounterpartyColumn, GroupColumn,
        EquityBucketColumn, DefaultWeightColumn)
    {
        Check = Check,
    };

    /// <summary>Whether it is a qualifying central counterparty, whose trades carry no CVA capital.</summary>
    public bool IsCentralCounterparty => _cells.Flag(CentralCounterpartyColumn);

    public CapitalSector? StatedSector => _cells.Choice<CapitalSector>(SectorColumn);

    /// <summary>The label that it shares with legally related names, or with the other series of its index.</summary>
    public string? Group => _cells.Text(GroupColumn);

    public bool IsShareIndex => _cells.Number(EquityBucketColumn) > CvaRiskFactor.OtherEquityBucket;

    /// <summary>Whether its credit quality or its rating is investment grade, or null if its row has neither.</summary>
    private bool? StatedInvestmentGrade => _cells.Has(QualityColumn) || _cells.Has(RatingColumn.Column)
        ? _cells.Text(QualityColumn) == InvestmentGrade || RatingColumn.Grade(_cells) <= CreditRating.BBB
        : null;

    /// <summary>
    /// A name's sector and credit quality. A missing sector counts as other and a missing credit quality as not rated, which
    /// together give the highest weight.
    /// </summary>
    public (CapitalSector Sector, bool IsInvestmentGrade) SectorAndQuality()
    {
        if (StatedSector is null || StatedInvestmentGrade is null)
        {
            inputs.Note(
                Status.Ok,
                $"a name without a {SectorColumn.Name} counts as other, and without a {QualityColumn.Name} as not rated");
        }

        return (StatedSector ?? CapitalSector.Other, StatedInvestmentGrade == true);
    }

    /// <summary>A name's supervisory risk weight (Basel MAR50.16).</summary>
    public double RiskWeight()
    {
        var (sector, isInvestmentGrade) = SectorAndQuality();
        return BasicCva.RiskWeight(sector, isInvestmentGrade);
    }

    /// <summary>A counterparty's risk weight for default risk, where 1 is 100%: as stated, or by its sector and rating.</summary>
    public double DefaultRiskWeight() => _cells.Fraction(DefaultWeightColumn)
        ?? (IsCentralCounterparty
            ? DefaultRisk.CentralCounterpartyWeight
            : DefaultRisk.RiskWeight(StatedSector ?? CapitalSector.Other, RatingColumn.Grade(_cells)));

    /// <summary>
    /// The rating that sets a reference name's supervisory factor. Without one, investment grade counts as BBB, which is its
    /// worst case, and any other name as BB. That is a guess unless the row says that the name is not rated.
    /// </summary>
    public CreditRating Rating()
    {
        if (RatingColumn.Grade(_cells) is { } stated)
        {
            return stated;
        }

        var assumed = StatedInvestmentGrade == true ? CreditRating.BBB : CreditRating.BB;
        var isGuess = _cells.Text(QualityColumn) is not (InvestmentGrade or NotRated) && !_cells.Has(RatingColumn.Column);
        inputs.Note(isGuess ? Status.Repaired : Status.Ok, $"{name} has no {RatingColumn.Column.Name}, and counts as {assumed}");
        return assumed;
    }

    /// <summary>Whether an index is investment grade: as its own row says, or else if most of its surviving weight is.</summary>
    public bool IsInvestmentGradeIndex()
    {
        if (StatedInvestmentGrade is { } stated)
        {
            return stated;
        }

        var survivors = new CreditIndex(name, inputs).Members().FindAll(member => member.Default is null);
        double WeightOf(bool isInvestmentGrade) => survivors
            .Where(member => new CapitalEntity(member.Name, inputs).StatedInvestmentGrade == isInvestmentGrade)
            .Sum(member => member.Weight);

        var half = survivors.Sum(member => member.Weight) / 2;
        if (WeightOf(isInvestmentGrade: true) > half)
        {
            return true;
        }

        if (WeightOf(isInvestmentGrade: false) <= half)
        {
            inputs.Note(Status.Ok, $"{name} has no {QualityColumn.Name}, and counts as speculative grade");
        }

        return false;
    }

    /// <summary>The bucket of its shares in MAR50.70. Without one it is that of other sectors, at the highest weight.</summary>
    public int EquityBucket()
    {
        if (!_cells.Has(EquityBucketColumn))
        {
            inputs.Note(Status.Ok, $"a share without an {EquityBucketColumn.Name} counts as other");
        }

        return (int)(_cells.Number(EquityBucketColumn) ?? CvaRiskFactor.OtherEquityBucket);
    }

    /// <summary>Refuses a row whose credit quality contradicts its rating.</summary>
    private static void Check(Cells cells)
    {
        if (RatingColumn.Grade(cells) is { } grade && cells.Text(QualityColumn) is { } quality)
        {
            CellException.ThrowIf(
                quality == NotRated || (quality == InvestmentGrade) != (grade <= CreditRating.BBB),
                QualityColumn,
                $"is '{quality}', but the {RatingColumn.Column.Name} is {cells.Text(RatingColumn.Column)}");
        }
    }
}
