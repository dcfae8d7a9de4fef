using Ace.Storage;

namespace Ace.Records;

/// <summary>Saves whole records. Each shape (names, notation and format) is written once.</summary>
internal static class RecordStorage
{
    /// <param name="writer">The target.</param>
    /// <param name="records">The records.</param>
    /// <param name="selection">A record from a file holds all of its line, but what the user left out must not reach the disk.</param>
    public static void Write(ModelWriter writer, IEnumerable<LogRecord> records, FieldSelection selection)
    {
        Dictionary<(RecordLayout, Notation?, KindHints?, FieldSelection?), (int Number, int[] Kept)> shapes = [];
        writer.List(records, record =>
        {
            (RecordLayout, Notation?, KindHints?, FieldSelection?) key = (record.Layout, record.Notation, record.Hints, record.Selection);
            IReadOnlyList<string> names = record.Layout.Names;
            bool isNew = !shapes.TryGetValue(key, out (int Number, int[] Kept) shape);
            shape = isNew ? shapes[key] = (shapes.Count, [.. Enumerable.Range(0, names.Count).Where(i => selection.Includes(names[i]) && record.Selection?.Includes(names[i]) != false)]) : shape;
            writer.Whole(shape.Number);
            if (isNew)
            {
                WriteShape(writer, record, [.. shape.Kept.Select(i => names[i])]);
            }

            Array.ForEach(shape.Kept, i => record[i].Write(writer));
        });
    }

    public static List<LogRecord> Read(ModelReader reader)
    {
        List<LogRecord> shapes = [];
        return reader.List(() =>
        {
            int number = reader.Int(0, shapes.Count);
            if (number == shapes.Count)
            {
                shapes.Add(ReadShape(reader));
            }

            LogRecord record = shapes[number].Copy();
            foreach (ref FieldValue value in record.Values)
            {
                value = FieldValue.Read(reader);
            }

            return record;
        });
    }

    private static void WriteShape(ModelWriter writer, LogRecord record, string[] names)
    {
        writer.List(names, writer.Text);
        writer.Optional(record.Notation, notation => notation.Write(writer));
        writer.Optional(record.Hints, hints =>
        {
            writer.Text(hints.Format);
            foreach (FieldKind? kind in names.Select(hints.KindOf).Where(kind => writer.Flag(kind is not null)))
            {
                writer.Whole((int)kind!.Value);
            }
        });
    }

    private static LogRecord ReadShape(ModelReader reader)
    {
        RecordLayout layout = new([.. reader.List(reader.Text)]);
        return new(layout) { Notation = reader.Optional(() => Notation.Read(reader)), Hints = reader.Optional(ReadHints) };

        KindHints ReadHints()
        {
            string format = reader.Text();
            Dictionary<string, FieldKind?> kinds = layout.Names.ToDictionary(name => name, _ => reader.Flag() ? reader.Choice<FieldKind>() : (FieldKind?)null, StringComparer.OrdinalIgnoreCase);
            return format == KindHints.Counts.Format ? KindHints.Counts : new(format, kinds.GetValueOrDefault);
        }
    }
}
