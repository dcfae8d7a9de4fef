using System.Globalization;
using System.Text;

namespace Ace.Common;

/// <summary>Puts values into sentences, the same way in every culture.</summary>
internal static class Wording
{
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>"1 record was", "1,200 records were".</summary>
    public static string RecordsWere(long count) => count == 1 ? "1 record was" : $"{Count(count)} records were";

    /// <summary>A number to six significant digits (14 in full), but never in place of its whole part.</summary>
    public static string Number(double value, bool grouped = false, bool inFull = false)
    {
        double size = Math.Abs(value);
        if (size == 0)
        {
            return "0";
        }

        if (size is >= 1e15 or < 1e-6)
        {
            return value.ToString("G6", CultureInfo.InvariantCulture);
        }

        int digitsAfterFirst = inFull ? 13 : 5;
        int decimals = Math.Clamp(digitsAfterFirst - (int)Math.Floor(Math.Log10(size)), 0, 15);
        string format = grouped ? "#,0.############" : "0.############";
        return Math.Round(value, decimals).ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Duration(double seconds)
    {
        (double unit, string name) = Math.Abs(seconds) switch
        {
            0 => (1, "s"),
            < 1 => (1e-3, "ms"),
            < 120 => (1, "s"),
            < 7200 => (60, "min"),
            < 172800 => (3600, "h"),
            _ => (86400.0, "days"),
        };
        return $"{Number(RoundTo(seconds / unit, seconds / unit))} {name}";
    }

    /// <summary>Rounds away whatever is beyond the third significant digit of <paramref name="scale"/>.</summary>
    public static double RoundTo(double value, double scale)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(scale))) - 2);
        double rounded = Math.Round(value / step) * step;
        return double.IsFinite(rounded) ? rounded : value;
    }

    /// <summary>"a", "a or b", "a, b or c".</summary>
    public static string List(IReadOnlyList<string> items, string conjunction) =>
        items.Count <= 1
            ? string.Concat(items)
            : $"{string.Join(", ", items.Take(items.Count - 1))} {conjunction} {items[^1]}";

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Names(IEnumerable<string> names)
    {
        const int Shown = 8;
        string[] all = [.. names];
        if (all.Length == 0)
        {
            return "none";
        }

        string first = string.Join(", ", all.Take(Shown).Select(name => Printable(name)));
        return all.Length <= Shown ? first : $"{first} and {all.Length - Shown} more";
    }

    /// <summary>
    /// Printable text that keeps both of its ends: a long message often differs from the rest only in its last word.
    /// </summary>
    public static string Abridged(string text) =>
        text.Length <= 100
            ? Printable(text, 200)
            : $"{Printable(text.AsSpan(0, 60), 200)}...{Printable(text.AsSpan(text.Length - 30), 200)}";

    /// <summary>
    /// Users' text on one line and of bounded length. Control and direction characters are spelled out, so that a
    /// log line cannot drive the terminal that shows it.
    /// </summary>
    public static string Printable(ReadOnlySpan<char> text, int maxLength = 80)
    {
        StringBuilder printable = new();
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (printable.Length >= maxLength)
            {
                return printable.Append("...").ToString();
            }

            if (Rune.IsWhiteSpace(rune))
            {
                printable.Append(' ');
            }
            else if (Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format)
            {
                printable.Append(CultureInfo.InvariantCulture, $"\\u{rune.Value:X4}");
            }
            else
            {
                printable.Append(rune.ToString());
            }
        }

        return printable.ToString();
    }
}
