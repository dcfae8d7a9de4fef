using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Records are learned, tested and removed in sequences of their own, so that one can be tested and then learned.
/// </summary>
internal enum Sequence
{
    Learned,
    Tested,
    Removed,
}

/// <summary>Puts each counter's increase in place of its value, from the last reading in the record's group.</summary>
/// <param name="schema">The fields, of which some are counters.</param>
/// <param name="maxGroups">The most groups whose readings are kept.</param>
internal sealed class Increases(Schema schema, int maxGroups)
{
    // Falls add up if more than one record in eleven has one.
    private const int FallWeight = 10;
    private const int FallsToDoubt = 4;

    private static readonly Section s_section = new("INCR", Version: 1);
    private static readonly Sequence[] s_sequences = Enum.GetValues<Sequence>();

    private readonly Field[] _counters = [.. schema.Columns.Where(column => column.IsRunningTotal)];
    private readonly RecentlyUsed<double[][]> _readings = new((DetectorOptions.NewcomersPerGroup + 1) * maxGroups);

    private readonly long[] _falls = new long[schema.Columns.Count(column => column.IsRunningTotal)];

    /// <summary>What the user should hear, if a field does not behave as a counter after all.</summary>
    public string? Doubt { get; private set; }

    /// <summary>
    /// Each counter's increase where none is known: at the start, and after a gap or a reset. By default a gap.
    /// </summary>
    public double[]? Usual { get; init; }

    /// <summary>
    /// An increase depends on the one record before, even if that lacks the field. A private copy relies on it.
    /// </summary>
    public bool LooksBackOneRecord { get; init; }

    public long SizeInBytes =>
        _readings.SizeInBytes + (_readings.Count * s_sequences.Length * (32 + (8L * _counters.Length)));

    /// <summary>Changes nothing, so that a record that is refused leaves no trace.</summary>
    public Observation Apply(in Observation seen, Sequence sequence)
    {
        LogRecord record = seen.Record.Copy();
        double[]? before = _readings.Peek(seen.Group)?[(int)sequence];
        for (int counter = 0; counter < _counters.Length; counter++)
        {
            if (ReadingIn(record, counter) is { } reading && !double.IsNaN(reading))
            {
                double increase = reading - (before?[counter] ?? double.NaN);
                int position = record.Layout.PositionOf(_counters[counter].Name);
                record[position] =
                    increase >= 0 ? WithoutRoundingError(increase, reading) : Usual?[counter] ?? double.NaN;
            }
        }

        return seen with
        {
            Record = record,
        };
    }

    /// <summary>Keeps the record's readings for the next one. Testing goes on from the last record learned.</summary>
    public void Advance(in Observation seen, Sequence sequence)
    {
        double[][] readings = _readings.Use(seen.Group)
            ?? _readings.Put(seen.Group, [.. s_sequences.Select(_ => NoReadings())]);
        double[] last = readings[(int)sequence];
        for (int counter = 0; counter < _counters.Length; counter++)
        {
            double? reading = ReadingIn(seen.Record, counter);
            NoteFall(counter, hasFallen: reading < last[counter]);
            last[counter] = reading ?? (LooksBackOneRecord ? double.NaN : last[counter]);
        }

        if (sequence == Sequence.Learned)
        {
            last.CopyTo(readings[(int)Sequence.Tested], 0);
        }
    }

    /// <summary>Applies, and then advances.</summary>
    public Observation Take(in Observation seen, Sequence sequence)
    {
        Observation risen = Apply(seen, sequence);
        Advance(seen, sequence);
        return risen;
    }

    /// <summary>Forgets every reading, before the same records come again or those of another source.</summary>
    public void Restart()
    {
        foreach ((ulong group, _) in _readings.Entries.ToArray())
        {
            _readings.Remove(group);
        }
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _readings.Read(reader, () => [.. s_sequences.Select(_ => ReadReadings())]);

        double[] ReadReadings() => [.. _counters.Select(_ => reader.OptionalReal() ?? double.NaN)];
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _readings.Write(writer, sequences =>
        {
            foreach (double reading in sequences.SelectMany(readings => readings))
            {
                writer.OptionalReal(double.IsNaN(reading) ? null : reading);
            }
        });
    }

    // 1000.3 - 1000.2 is not quite 0.1, and a step that never changes must not seem to.
    private static double WithoutRoundingError(double increase, double reading)
    {
        int digitsBeforePoint = (int)(0.302 * Math.Max(0, Math.ILogB(Math.Abs(reading) + 1))) + 1;
        return Math.Round(increase, Math.Clamp(13 - digitsBeforePoint, 0, 12));
    }

    /// <summary>Sorted values can pass for a counter. If the field then keeps falling, it was none.</summary>
    private void NoteFall(int counter, bool hasFallen)
    {
        _falls[counter] = Math.Max(0, _falls[counter] + (hasFallen ? FallWeight : -1));
        if (_falls[counter] > FallWeight * FallsToDoubt)
        {
            string name = Wording.Printable(_counters[counter].Name);
            Doubt ??=
                $"Field '{name}' only rose in the records that were learned, so it is judged by its increase, "
                + "but now it keeps falling. "
                + "If those records were sorted by it, learn them again with -FieldKind and the kind Number.";
        }
    }

    private double[] NoReadings() => [.. _counters.Select(_ => double.NaN)];

    /// <summary>
    /// Null where the record lacks the field, and NaN where it has a gap or something that is no number.
    /// </summary>
    private double? ReadingIn(LogRecord record, int counter)
    {
        if (record.Find(_counters[counter].Name) is not { } value)
        {
            return null;
        }

        _counters[counter].Encode(value, schema.NotationOf(record), out double reading);
        return reading;
    }
}
