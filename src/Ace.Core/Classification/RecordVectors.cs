using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Classification;

/// <summary>
/// Turns records into sparse vectors. A number is a coordinate; a category, a gap, and each word of a text has one of
/// its own.
/// </summary>
/// <param name="schema">The fields.</param>
/// <param name="ranges">One for each column.</param>
internal sealed class RecordVectors(Schema schema, ColumnRange[] ranges)
{
    private static readonly Section s_section = new("VECT", Version: 1);
    private readonly ulong[] _keys = [.. schema.Columns.Select(field => TextHash.Of(field.Name))];

    public Schema Schema => schema;

    public static RecordVectors Fit(Schema schema, IReadOnlyList<LogRecord> sample)
    {
        double[][] rows = [.. sample.Select(schema.EncodeLeniently)];
        return new(
            schema,
            [.. schema.Columns.Select((_, column) => ColumnRange.Fit(Array.ConvertAll(rows, row => row[column])))]
        );
    }

    public static RecordVectors Read(ModelReader reader, FieldRules rules)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        var schema = Schema.Read(reader, rules);
        return new(schema, [.. schema.Columns.Select(_ => ColumnRange.Read(reader))]);
    }

    /// <summary>
    /// A record's values as they are, each judged by itself, so that the same record gives the same vector in every
    /// call.
    /// </summary>
    /// <exception cref="RecordException">A number can be read in two ways.</exception>
    public static Coordinate[] AsGiven(LogRecord record, FieldSelection selection)
    {
        List<Coordinate> vector = [];
        for (int i = 0; i < record.Width; i++)
        {
            string name = record.Layout.Names[i];
            FieldValue value = record[i];
            if (
                value.IsMissing
                || value.Form is ValueForm.Time or ValueForm.Unreadable
                || !selection.Includes(name)
                || FieldClues.IsAddedByPowerShell(name)
            )
            {
                continue;
            }

            AddAsGiven(vector, name, value, record.Notation);
        }

        return [.. vector];
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        schema.Write(writer);
        foreach (ColumnRange range in ranges)
        {
            range.Write(writer);
        }
    }

    /// <summary>The fields that this record lacks and every learned one had.</summary>
    public IEnumerable<Field> NovelGaps(LogRecord record)
    {
        double[] row = schema.EncodeLeniently(record);
        return schema.Columns.Where((_, column) => double.IsNaN(row[column]) && !ranges[column].HadGaps);
    }

    /// <summary>
    /// The vector at unit length. A constant coordinate goes in first, or a record of one number would lose its size.
    /// </summary>
    /// <exception cref="RecordException">The record cannot be used.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Coordinate[] Of(LogRecord record)
    {
        double[] row = new double[_keys.Length];
        if (schema.Encode(record, row) is { } fault)
        {
            throw fault;
        }

        List<Coordinate> vector = [new(0, 1)];
        for (int column = 0; column < row.Length; column++)
        {
            Field field = schema.Columns[column];
            double place = field.IsNumeric ? ranges[column].Place(row[column]) : 0;
            if (place != 0)
            {
                vector.Add(new(_keys[column], place));
            }

            // A coordinate that training never saw would add only noise.
            if (double.IsNaN(row[column]))
            {
                if (ranges[column].HadGaps)
                {
                    vector.Add(new(TextHash.Combine(_keys[column], ulong.MaxValue), 1));
                }
            }
            else if (field.Templates is { } templates)
            {
                vector.AddRange(Words(_keys[column], templates.Words(schema.ValueOf(record, column).ToString())));
            }
            else if (!field.IsNumeric)
            {
                vector.Add(new(TextHash.Combine(_keys[column], (ulong)row[column]), 1));
            }
        }

        double length = Math.Sqrt(vector.Sum(coordinate => coordinate.Value * coordinate.Value));
        return [.. vector.ConvertAll(coordinate => coordinate with { Value = coordinate.Value / length })];
    }

    /// <summary>A number is one coordinate, a time is none, and other text is its words.</summary>
    private static void AddAsGiven(List<Coordinate> vector, string name, FieldValue value, Notation? notation)
    {
        ulong key =
            name is ['[', .. var digits, ']'] && ulong.TryParse(digits, out ulong place) ? place : TextHash.Of(name);
        Field number = new(name, FieldKind.Duration, "");
        ParseOutcome outcome = number.Encode(value, notation, out double size);
        if (outcome == ParseOutcome.Ambiguous)
        {
            throw number.Refuse(value, outcome);
        }

        if (outcome == ParseOutcome.Valid)
        {
            if (!double.IsNaN(size))
            {
                vector.Add(new(key, size));
            }
        }
        else if (TimeParser.Parse(value.Text, Notation.Unknown, out _) == ParseOutcome.Invalid)
        {
            List<ulong> words = value.Text.Trim().Contains(' ')
                ? new WordTemplates(isUrl: false).Words(value.Text)
                : [TextHash.Of(CanonicalText.Of(value.Text.Trim()))];
            vector.AddRange(Words(key, words));
        }
    }

    // A text weighs as much as any other field, however long it is.
    private static Coordinate[] Words(ulong field, List<ulong> words)
    {
        ulong[] distinct = [.. words.Distinct()];
        return Array.ConvertAll(distinct, word => new Coordinate(
            TextHash.Combine(field, word),
            1 / Math.Sqrt(distinct.Length)
        ));
    }
}
