using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// What the groups of one name have found in a record. A parser keeps its slots, so that it looks up no name while it
/// reads.
/// </summary>
/// <param name="name">The groups' name.</param>
/// <param name="type">Null if the format leaves the type to be inferred.</param>
internal sealed class CaptureSlot(string name, FieldType? type)
{
    private Column? _column;

    public string Name => name;

    public Group? Found { get; set; }

    public ReadOnlySpan<char> Text => Found is null ? [] : Found.ValueSpan;

    /// <summary>The text as the format types it. Text that is not of its type stays text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FieldValue Typed(ReadOnlySpan<char> text, FieldType? type, Column column)
    {
        if (text is "" or "-")
        {
            return default;
        }

        if (type is null)
        {
            return column.Read(text);
        }

        bool isText = type is FieldType.Text or FieldType.Category or FieldType.Url || NumberParser.IsCode(text);
        if (isText || !NumberParser.TryParsePlain(text, out double number))
        {
            return column.Share(text);
        }

        return type switch
        {
            FieldType.Seconds => Duration(number),
            FieldType.Milliseconds => Duration(number / 1e3),
            FieldType.Microseconds => Duration(number / 1e6),
            _ => number,
        };
    }

    /// <param name="pattern">Is run on what was found, or on empty text.</param>
    /// <param name="record">The text in which it was found.</param>
    public Match SearchWith(FormatPattern pattern, string record) =>
        pattern.Match(record, Found is null ? ..0 : Found.Index..(Found.Index + Found.Length));

    /// <param name="columns">The file's, which must be the same at each call.</param>
    public FieldValue ValueIn(ColumnSet columns)
    {
        _column ??= columns[name];
        return Typed(Text.Trim(), type, _column);
    }

    // Proxies write -1 for a step that was never reached.
    private static FieldValue Duration(double seconds) =>
        seconds is >= 0 and < 1e11
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : default(FieldValue);
}
