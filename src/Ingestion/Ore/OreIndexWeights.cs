using System.Xml.Linq;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Parsing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>Reads the members and weights of credit indices from ORE's reference data.</summary>
internal static class OreIndexWeights
{
    public const string Root = "ReferenceData";

    public static Submission Read(XmlFile xml, XElement root, ReadContext context)
    {
        var rows = new List<Numbered<BookRow>>();
        foreach (var datum in root.Elements())
        {
            if (XmlFile.Children(datum, "CreditIndexReferenceData").FirstOrDefault() is not { } index)
            {
                context.CountInWarning("entries not used", XmlFile.LineOf(datum), "that are no credit index");
                continue;
            }

            var name = Name(xml, datum, XmlFile.Attribute(datum, "id"));
            rows.AddRange(XmlFile.Children(index, "Underlying")
                .Select(member => new Numbered<BookRow>(XmlFile.LineOf(member), Member(xml, name, member, context))));
        }

        BookTables.RefuseConflictingRows(rows, context);
        return Submission.Of("ORE's index weights", rows);
    }

    private static string Name(XmlFile xml, XElement element, string? id)
    {
        if (IndexMember.NameColumn.Canonical(OreCreditKeys.NameIn(id?.Trim() ?? "")) is not { Length: > 0 } name)
        {
            throw xml.Refusal(element, $"{element.Name.LocalName} needs a name: {IndexMember.NameColumn.Expected}");
        }

        return name;
    }

    private static IndexMember Member(XmlFile xml, string index, XElement member, ReadContext context)
    {
        double Weight(string element) => xml.Value<double>(
            member,
            element,
            "a decimal from 0 to 1",
            text => CellText.Number(text) is >= 0 and <= 1 and var fraction ? fraction : null);

        var name = Name(xml, member, xml.Child(member, "Name").Value);
        var weight = Weight("Weight");
        if (weight == 0 && XmlFile.Children(member, "PriorWeight").Any())
        {
            weight = Weight("PriorWeight");
            context.Warn($"{name} has defaulted and keeps its original weight; give it a default quote and its auction recovery");
        }

        return new(Cells.Of(
            (IndexMember.IndexColumn, index),
            (IndexMember.NameColumn, name),
            (IndexMember.WeightColumn, CellText.Text(NumberText.Shift(weight, places: 2))),
            (IndexMember.CouponColumn, context.UseOption(ReadOptions.Coupon)),
            (IndexMember.FiveYearMaturityColumn, context.UseOption(ReadOptions.FiveYearMaturity))));
    }
}
