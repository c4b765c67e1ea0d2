using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Parsing;

/// <summary>Parses numbers as people and spreadsheets write them.</summary>
internal static partial class NumberText
{
    private const int MaximumLength = 400;

    // Spaces and apostrophes separate thousands under either convention.
    private const string NeutralGroupSeparators = " \u00A0\u202F\u2009'\u2019";

    private const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowTrailingSign
        | NumberStyles.AllowParentheses | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly Separators DecimalPoint =
        new(NumberFormatInfo.InvariantInfo, SearchValues.Create("," + NeutralGroupSeparators));

    private static readonly Separators DecimalComma =
        new(new() { NumberDecimalSeparator = "," }, SearchValues.Create("." + NeutralGroupSeparators));

    /// <summary>Returns the number with a decimal point and with a decimal comma, and the unit written after it.</summary>
    public static (ParseCandidates<double> Value, NumberUnit Unit) Read(string text)
    {
        if (text.Length is 0 or > MaximumLength)
        {
            return (default, NumberUnit.None);
        }

        if (char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1]))
        {
            return (Candidates("", text, ""), NumberUnit.None);
        }

        if (NumberWithAffixes().Match(text) is not { Success: true, Groups: var parts })
        {
            return (default, NumberUnit.None);
        }

        var unit = parts["unit"].Value switch
        {
            "" => NumberUnit.None,
            "%" => NumberUnit.Percent,
            _ => NumberUnit.BasisPoints,
        };
        return (Candidates(Signs(parts["before"].Value), parts["digits"].Value, Signs(parts["after"].Value)), unit);
    }

    /// <summary>Parses digits with a leading sign, and returns null for any other text. Zero has no sign.</summary>
    /// <param name="convention">The convention whose decimal separator is allowed too, or null to allow neither.</param>
    public static double? Plain(string text, Convention? convention)
    {
        var styles = NumberStyles.AllowLeadingSign | (convention is null ? NumberStyles.None : NumberStyles.AllowDecimalPoint);
        var format = (convention == Convention.Second ? DecimalComma : DecimalPoint).Format;
        return text.Length <= MaximumLength && double.TryParse(text, styles, format, out var number) && double.IsFinite(number)
            ? number + 0.0
            : null;
    }

    /// <summary>Returns number * 10^places without rounding error, so that 0.0007 as a percentage is exactly 0.07.</summary>
    public static double Shift(double number, int places)
    {
        if (places == 0 || !double.IsFinite(number))
        {
            return number;
        }

        var parts = CellText.Text(number).Split('E');
        var exponent = places + (parts is [_, var stated] ? int.Parse(stated, CultureInfo.InvariantCulture) : 0);
        return double.Parse(FormattableString.Invariant($"{parts[0]}E{exponent}"), CultureInfo.InvariantCulture);
    }

    /// <summary>Returns number * factor, without rounding error if the factor is a power of ten.</summary>
    public static double Scale(double number, double factor)
    {
        var places = (int)Math.Round(Math.Log10(factor));
        return Shift(1, places) == factor ? Shift(number, places) : number * factor;
    }

    private static string Signs(string affix) => string.Concat(affix.Replace('\u2212', '-').Where("+-()".Contains));

    private static ParseCandidates<double> Candidates(string signBefore, string digits, string signAfter) =>
        new(Parse(signBefore, digits, signAfter, DecimalPoint), Parse(signBefore, digits, signAfter, DecimalComma));

    private static double? Parse(string signBefore, string digits, string signAfter, Separators separators)
    {
        // NumberStyles.AllowThousands takes groups of any size, and so would read 1,25 as 125.
        var separatorIndex = digits.IndexOfAny(separators.Thousands);
        if (separatorIndex >= 0)
        {
            if (separatorIndex != digits.IndexOfAnyExceptInRange('0', '9') || !GroupsOfThree().IsMatch(digits))
            {
                return null;
            }

            digits = digits.Replace(digits[separatorIndex].ToString(), "");
        }

        var isNumber = double.TryParse(signBefore + digits + signAfter, Styles, separators.Format, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    // A sign may stand inside or outside a unit or a currency symbol: (1.5%), (1.5)%, -$5 and $-5.
    [GeneratedRegex(
        """
        ^(?<before>[-+\u2212($€£¥\s]*)
         (?<digits>[0-9.,](.*[0-9.,])?)
         (?<after>[-)$€£¥\s]* (?<unit>%|bps?)? [-)$€£¥\s]*)$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex NumberWithAffixes();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?<separator>[^0-9])[0-9]{3}(\k<separator>[0-9]{3})*((?!\k<separator>)[.,][-+0-9eE]*)?$")]
    private static partial Regex GroupsOfThree();

    /// <summary>A decimal separator, and the thousands separators that can go with it.</summary>
    private sealed record Separators(NumberFormatInfo Format, SearchValues<char> Thousands);
}
