using System.Xml;
using System.Xml.Linq;
using RiskPipeline.Shared.Results;
using static System.FormattableString;

namespace RiskPipeline.Valuation.PortfolioLoss;

/// <summary>The chance of exceeding each loss, on a logarithmic scale so that the tail shows, as a self-contained SVG.</summary>
public sealed class LossChart
{
    private const double Width = 900;
    private const double Left = 80;
    private const double Right = 850;
    private const double Top = 60;
    private const double Bottom = 450;
    private const string Ink = "#1f4e79";
    private const string Accent = "#b3421e";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly LossReport _report;
    private readonly List<(double Loss, double Probability, double Exceedance)> _points;
    private readonly int _decades;
    private readonly double _largest;

    public LossChart(LossReport report)
    {
        (_report, _points) = (report, report.Distribution());
        _decades = (int)Math.Ceiling(-Math.Log10(1 - report.Figures.Max(figure => figure.Level ?? 0.9)) - 1e-9) + 1;
        var end = _points.Find(point => point.Exceedance <= Math.Pow(10, -_decades)).Loss;
        _largest = 1.02 * Math.Max(end, Marks.Max(figure => figure.Value)) is var largest and > 0 ? largest : 1;
    }

    private IEnumerable<LossFigure> Marks =>
        _report.Figures.Where(figure => figure.Measure is Measure.MeanLoss or Measure.ValueAtRisk or Measure.ExpectedShortfall);

    /// <param name="source">The user's file, which stays text.</param>
    public string Draw(string source)
    {
        var name = string.Concat(source.Select(each => XmlConvert.IsXmlChar(each) ? each : '?'));
        var title = $"Default loss of {name}, {_report.Model} model";
        return Element(
            "svg",
            [("viewBox", Invariant($"0 0 {Width} 510")), ("font-family", "sans-serif"), ("font-size", 12), ("role", "img")],
            new XElement(Svg + "title", title),
            Element("rect", [("width", "100%"), ("height", "100%"), ("fill", "white")]),
            Element("text", [("x", Left), ("y", 28), ("font-size", 16)], title),
            Text(Left, Top - 12, "start", "Chance of a greater loss"),
            Text((Left + Right) / 2, Bottom + 42, "middle", "Loss"),
            Axes(),
            Element("polyline", [("points", Curve()), ("fill", "none"), ("stroke", Ink), ("stroke-width", 2)]),
            Marks.Select(Mark)) + "\n";
    }

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Svg + name, attributes.Select(each => new XAttribute(each.Name, each.Value)), content);

    private static XElement Text(double x, double y, string anchor, string text) =>
        Element("text", [("x", x), ("y", y), ("text-anchor", anchor)], text);

    private static XElement Line((double X, double Y) from, (double X, double Y) to, string colour) =>
        Element("line", [("x1", from.X), ("y1", from.Y), ("x2", to.X), ("y2", to.Y), ("stroke", colour)]);

    private double X(double loss) => Math.Round(double.Lerp(Left, Right, Math.Min(loss / _largest, 1)), 1);

    private double Y(double chance) =>
        Math.Round(double.Lerp(Top, Bottom, Math.Min(-Math.Log10(chance + 1e-20) / _decades, 1)), 1);

    private IEnumerable<XElement> Axes()
    {
        for (var decade = 0; decade <= _decades; decade++)
        {
            var chance = Math.Pow(10, -decade);
            yield return Line((Left, Y(chance)), (Right, Y(chance)), "#ddd");
            yield return Text(Left - 8, Y(chance) + 4, "end", Invariant($"{chance:0.######%}"));
        }

        var power = Math.Pow(10, Math.Floor(Math.Log10(_largest / 6)));
        var step = power * ((double[])[1, 2, 5, 10]).First(k => 6 * k * power >= _largest);
        for (var tick = 0; tick * step <= _largest; tick++)
        {
            yield return Line((X(tick * step), Top), (X(tick * step), Bottom), "#ddd");
            yield return Text(X(tick * step), Bottom + 18, "middle", Invariant($"{tick * step:#,0.######}"));
        }
    }

    // A staircase, with one step for each pixel at most.
    private string Curve()
    {
        var steps = _points.Where(point => point.Loss <= _largest)
            .GroupBy(point => Math.Round(X(point.Loss)), (x, points) => (X: x, Y: Y(points.Last().Exceedance)))
            .Prepend((X: Left, Y: Top)).ToList();
        return string.Join(' ', steps.Zip(steps.Skip(1), (before, at) => Invariant($"{at.X},{before.Y} {at.X},{at.Y}")));
    }

    private XElement Mark(LossFigure figure, int row)
    {
        var label = figure.Measure switch { Measure.MeanLoss => "EL", Measure.ValueAtRisk => "VaR", _ => "ES" };
        var (x, y, isLeft) = (X(figure.Value), Top + 16 * (row + 1), X(figure.Value) < Right - 180);
        var text = Invariant($"{label} {figure.Level:0.####%}: {figure.Value:#,0.##}").Replace(" :", ":");
        var beside = isLeft ? Text(x + 4, y, "start", text) : Text(x - 4, y, "end", text);
        return Element("g", [("fill", Accent)], Line((x, y - 10), (x, Bottom), Accent), beside);
    }
}
