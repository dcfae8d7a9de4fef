using Ace.Storage;

namespace Ace.Records;

/// <summary>Saves whole records. Each shape (names, notation and format) is written once.</summary>
internal static class RecordStorage
{
    private static readonly Section s_section = new("RECS", Version: 2);

    /// <param name="writer">The target.</param>
    /// <param name="records">The records.</param>
    /// <param name="selection">
    /// A record from a file holds all of its line, but what the user left out must not reach the disk.
    /// </param>
    public static void Write(ModelWriter writer, IEnumerable<LogRecord> records, FieldSelection selection)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Dictionary<ShapeKey, SavedShape> shapes = [];
        Dictionary<string, int> numbersByContent = [];
        writer.List(records, WriteRecord);

        void WriteRecord(LogRecord record)
        {
            ShapeKey key = new(record.Layout, record.Notation, record.FileNotation, record.Hints, record.Selection);
            if (shapes.TryGetValue(key, out SavedShape shape))
            {
                writer.Integer(shape.Number);
            }
            else
            {
                shape = Introduce(record);
                shapes[key] = shape;
            }

            foreach (int position in shape.KeptPositions)
            {
                record[position].Write(writer);
            }
        }

        // Each run that loads a model brings new objects for the same shapes, so shapes are told apart by what they
        // say.
        SavedShape Introduce(LogRecord record)
        {
            IReadOnlyList<string> all = record.Layout.Names;
            int[] kept = [.. Enumerable.Range(0, all.Count).Where(i => IsKept(record, all[i]))];
            string[] names = Array.ConvertAll(kept, i => all[i]);
            ModelWriter alone = new();
            WriteShape(alone, record, names);
            string content = Convert.ToBase64String(alone.Written.Span);
            bool isNew = numbersByContent.TryAdd(content, numbersByContent.Count);
            int number = numbersByContent[content];
            writer.Integer(number);
            if (isNew)
            {
                WriteShape(writer, record, names);
            }

            return new(number, kept);
        }

        bool IsKept(LogRecord record, string name) =>
            selection.Includes(name) && record.Selection?.Includes(name) != false;
    }

    public static List<LogRecord> Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        List<LogRecord> shapes = [];
        return reader.List(() =>
        {
            int number = reader.Int(0, shapes.Count);
            if (number == shapes.Count)
            {
                shapes.Add(ReadShape(reader));
                shapes[^1].FileNotation = section.Version < 2 ? null : reader.Optional(() => Notation.Read(reader));
            }

            LogRecord record = shapes[number].Copy();
            foreach (ref FieldValue value in record.Values)
            {
                value = FieldValue.Read(reader, section.Version);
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
            foreach (FieldKind? kind in names.Select(hints.KindOf))
            {
                writer.Flag(kind is not null);
                if (kind is not null)
                {
                    writer.Integer((int)kind.Value);
                }
            }
        });
        writer.Optional(record.FileNotation, notation => notation.Write(writer));
    }

    private static LogRecord ReadShape(ModelReader reader)
    {
        RecordLayout layout = new([.. reader.List(reader.Text)]);
        return new(layout)
        {
            Notation = reader.Optional(() => Notation.Read(reader)),
            Hints = reader.Optional(ReadHints),
        };

        KindHints ReadHints()
        {
            string format = reader.Text();
            Dictionary<string, FieldKind?> kinds = layout.Names.ToDictionary(
                name => name,
                _ => reader.Flag() ? reader.Choice<FieldKind>() : (FieldKind?)null,
                StringComparer.OrdinalIgnoreCase
            );
            return format == KindHints.Counts.Format ? KindHints.Counts : new(format, kinds.GetValueOrDefault);
        }
    }

    private readonly record struct ShapeKey(
        RecordLayout Layout,
        Notation? Notation,
        Notation? FileNotation,
        KindHints? Hints,
        FieldSelection? Selection
    );

    private readonly record struct SavedShape(int Number, int[] KeptPositions);
}
