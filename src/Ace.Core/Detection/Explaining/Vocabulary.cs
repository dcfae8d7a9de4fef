using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>What reasons need from the warm-up sample, because counters hold only hashes: the words for common codes, or the common tokens.</summary>
internal sealed class Vocabulary((float Code, string Label)[][] words, HashSet<uint> commonTokens)
{
    private const int WordsPerField = 8;

    private static readonly Section s_section = new("VOCA", Version: 1);

    public long SizeInBytes =>
        words.Sum(column => 24 + column.Sum(word => 40 + (2L * word.Label.Length))) + (16L * commonTokens.Count);

    public IReadOnlyList<(float Code, string Label)> this[int column] => words[column];

    public static Vocabulary Of(Schema schema, PointHasher hasher, LogRecord[] sample, double[][] rows) =>
        new(
            [
                .. schema.Columns.Select(
                    (field, column) =>
                        hasher is not GridHasher || field.IsNumeric || field.IsFreeText
                            ? []
                            : Enumerable
                                .Range(0, rows.Length)
                                .Where(row => !double.IsNaN(rows[row][column]))
                                .GroupBy(row => rows[row][column])
                                .OrderByDescending(value => value.Count())
                                .Take(WordsPerField)
                                .Select(value => ((float)value.Key, schema.LabelOf(sample[value.First()], column)))
                                .ToArray()
                ),
            ],
            hasher is MinHasher tokens ? CommonTokens(tokens, sample, rows) : []
        );

    public static Vocabulary Read(ModelReader reader, Schema schema)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return new(
            [
                .. schema.Columns.Select(_ =>
                    reader
                        .List(() => (reader.Floats(1)[0], Wording.Printable(reader.Text(), 1000)), WordsPerField)
                        .ToArray()
                ),
            ],
            [.. reader.List(() => (uint)reader.Integer(0, uint.MaxValue))]
        );
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Array.ForEach(words, column => writer.List(column, word =>
            {
                writer.Floats([word.Code]);
                writer.Text(word.Label);
            }));
        writer.List(commonTokens.Order(), token => writer.Integer(token));
    }

    /// <summary>The counters see a word only where it is a record's minimum, so they can miss a common one. The sample does not.</summary>
    public bool IsCommon(uint token) => commonTokens.Contains(token);

    private static HashSet<uint> CommonTokens(MinHasher hasher, LogRecord[] sample, double[][] rows)
    {
        Dictionary<uint, int> uses = [];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < rows[row].Length; column++)
            {
                for (FieldWords words = hasher.WordsOf(sample[row], column, rows[row][column]); words.MoveNext(); )
                {
                    uses[words.Token] = uses.GetValueOrDefault(words.Token) + 1;
                }
            }
        }

        return
        [
            .. uses.Where(token => token.Value > Math.Max(2, rows.Length / FieldCheck.CommonOneIn))
                .Select(token => token.Key),
        ];
    }
}
