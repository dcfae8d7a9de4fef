using System.Runtime.CompilerServices;

namespace Ace.Records;

/// <summary>
/// Named values. A model copies what it keeps, so one record can be filled and passed in again and again.
/// </summary>
public sealed class LogRecord
{
    private FieldValue[] _values;

    /// <summary>Creates a record whose values are all missing.</summary>
    public LogRecord(RecordLayout layout)
    {
        ArgumentNullException.ThrowIfNull(layout);
        Layout = layout;
        _values = new FieldValue[layout.Width];
        Width = _values.Length;
    }

    /// <summary>The field names.</summary>
    public RecordLayout Layout { get; private set; }

    /// <summary>How the source spells numbers and dates, when it knows. Otherwise each field's values decide.</summary>
    internal Notation? Notation { get; set; }

    /// <summary>
    /// What the record's file has proved about its notation. Numbers that come typed no longer show it.
    /// </summary>
    internal Notation? FileNotation { get; set; }

    /// <summary>The record's place in its input, from 0.</summary>
    internal long Index { get; set; }

    /// <summary>The kinds that the record's format gives its fields, if it has a known one.</summary>
    internal KindHints? Hints { get; set; }

    /// <summary>
    /// The fields that may be chosen from this record, where it holds more than its reader was asked for.
    /// </summary>
    internal FieldSelection? Selection { get; set; }

    /// <summary>The file that the record came from, if it did.</summary>
    internal string? Path { get; set; }

    /// <summary>The line of that file on which the record starts, from 1.</summary>
    internal long Line { get; set; }

    /// <summary>Its reader has no further use for it, so it may be kept without a copy. A copy of it is not spare.</summary>
    internal bool IsSpare { get; set; }

    internal int Width { get; private set; }

    internal Span<FieldValue> Values => _values.AsSpan(0, Width);

    internal bool IsAllNumbers
    {
        get
        {
            int count = 0;
            while (count < Width && _values[count].Form == ValueForm.Number)
            {
                count++;
            }

            return count == Width;
        }
    }

    /// <summary>The value of the field at this position of the layout.</summary>
    public FieldValue this[int position]
    {
        get => Values[position];
        set => Values[position] = value;
    }

    /// <summary>The value of the field with this name, or null if there is no such field.</summary>
    internal FieldValue? Find(string name)
    {
        int position = Layout.PositionOf(name);
        return position >= 0 ? Values[position] : default(FieldValue?);
    }

    /// <summary>Takes another layout, and gives the values for the caller to overwrite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<FieldValue> Reset(RecordLayout layout)
    {
        Layout = layout;
        Width = layout.Width;
        if (_values.Length < Width)
        {
            _values = new FieldValue[Width];
        }

        return Values;
    }

    /// <summary>Its values, in an array that nothing will fill again.</summary>
    internal FieldValue[] ValuesToKeep() => IsSpare ? _values : [.. Values];

    internal LogRecord Fill(ReadOnlySpan<double> numbers)
    {
        Span<FieldValue> values = Values;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = numbers[i];
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal LogRecord Copy()
    {
        LogRecord copy = new(Layout);
        CopyTo(copy);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void CopyTo(LogRecord other)
    {
        Values.CopyTo(other.Reset(Layout));
        other.Notation = Notation;
        other.FileNotation = FileNotation;
        other.Index = Index;
        other.Hints = Hints;
        other.Selection = Selection;
        other.Path = Path;
        other.Line = Line;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal long EstimateSize()
    {
        long size = 80 + (24L * Width);
        foreach (ref readonly FieldValue value in Values)
        {
            size += value.IsText ? 24 + (2L * value.Text.Length) : 0;
        }

        return size;
    }
}
