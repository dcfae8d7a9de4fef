using System.Runtime.CompilerServices;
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
    private ReusedMatch? _match;
    private int _group;

    public string Name => name;

    public bool IsFilled => _match is not null;

    public ReadOnlySpan<char> Text => _match is null ? [] : _match[_group];

    /// <summary>Where it is in the text that was searched.</summary>
    public Range Place => _match?.PlaceOf(_group) ?? ..0;

    /// <summary>Each capture of a group that repeats.</summary>
    public CaptureList All => _match is null ? default : _match.AllOf(_group);

    /// <summary>A part of a record's text, as the format types it. Text that is not of its type stays text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FieldValue Typed(string record, Range place, FieldType? type, Column column)
    {
        ReadOnlySpan<char> text = record.AsSpan(place);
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
            return FieldValue.Part(record, place);
        }

        return type switch
        {
            FieldType.Seconds => Duration(number),
            FieldType.Milliseconds => Duration(number / 1e3),
            FieldType.Microseconds => Duration(number / 1e6),
            _ => number,
        };
    }

    /// <summary>The part of a place that is left when white space is trimmed from its text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Range Trimmed(string record, Range place)
    {
        (int start, int length) = place.GetOffsetAndLength(record.Length);
        int end = start + length;
        while (start < end && char.IsWhiteSpace(record[start]))
        {
            start++;
        }

        while (start < end && char.IsWhiteSpace(record[end - 1]))
        {
            end--;
        }

        return start..end;
    }

    public void Clear() => _match = null;

    /// <summary>Takes a group's capture, unless it is empty or there is one already. It lasts until the next search.</summary>
    public void Offer(ReusedMatch match, int group)
    {
        if (_match is null && match.LengthOf(group) > 0)
        {
            _match = match;
            _group = group;
        }
    }

    /// <param name="columns">The file's, which must be the same at each call.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FieldValue ValueIn(ColumnSet columns)
    {
        _column ??= columns[name];
        return _match is null
            ? default
            : Typed(_match.Text, Trimmed(_match.Text, _match.PlaceOf(_group)), type, _column);
    }

    // Proxies write -1 for a step that was never reached.
    private static FieldValue Duration(double seconds) =>
        seconds is >= 0 and < 1e11 ? FieldValue.ToTimeSpan(seconds) : default(FieldValue);
}
