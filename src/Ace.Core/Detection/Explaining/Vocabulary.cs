using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// What reasons need from the warm-up sample, because counters hold only hashes: the words for common codes, or the
/// common tokens.
/// </summary>
internal sealed class Vocabulary((float Code, string Label)[][] words, HashSet<uint> commonTokens)
{
    private const int WordsPerField = 8;

    private static readonly Section s_section = new("VOCA", Version: 1);

    public long SizeInBytes =>
        words.Sum(column => 24 + column.Sum(word => 40 + (2L * word.Label.Length))) + (16L * commonTokens.Count);

    public IReadOnlyList<(float Code, string Label)> this[int column] => words[column];

    public static Vocabulary Of(Schema schema, PointHasher hasher, LogRecord[] sample, double[][] rows)
    {
        var words = new (float Code, string Label)[schema.Columns.Length][];
        for (int column = 0; column < words.Length; column++)
        {
            Field field = schema.Columns[column];
            bool hasWords = hasher is GridHasher && !field.IsNumeric && !field.IsFreeText;
            words[column] = hasWords ? CommonWords(schema, column, sample, rows) : [];
        }

        return new(words, hasher is MinHasher minHasher ? CommonTokens(minHasher, sample, rows) : []);
    }

    public static Vocabulary Read(ModelReader reader, Schema schema)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        (float Code, string Label)[][] words =
        [
            .. schema.Columns.Select(_ => reader.List(ReadWord, WordsPerField).ToArray()),
        ];
        List<uint> tokens = reader.List(() => (uint)reader.Integer(0, uint.MaxValue));
        return new(words, [.. tokens]);

        (float Code, string Label) ReadWord() => (reader.Floats(1)[0], Wording.Printable(reader.Text(), 1000));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        foreach ((float Code, string Label)[] column in words)
        {
            writer.List(column, word =>
            {
                writer.Floats([word.Code]);
                writer.Text(word.Label);
            });
        }

        writer.List(commonTokens.Order(), token => writer.Integer(token));
    }

    /// <summary>
    /// The counters see a word only where it is a record's minimum, so they can miss a common one. The sample does not.
    /// </summary>
    public bool IsCommon(uint token) => commonTokens.Contains(token);

    private static (float Code, string Label)[] CommonWords(
        Schema schema,
        int column,
        LogRecord[] sample,
        double[][] rows
    ) =>
        Enumerable
            .Range(0, rows.Length)
            .Where(row => !double.IsNaN(rows[row][column]))
            .GroupBy(row => rows[row][column])
            .OrderByDescending(value => value.Count())
            .Take(WordsPerField)
            .Select(value => ((float)value.Key, schema.LabelOf(sample[value.First()], column)))
            .ToArray();

    private static HashSet<uint> CommonTokens(MinHasher hasher, LogRecord[] sample, double[][] rows)
    {
        Dictionary<uint, int> uses = [];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < rows[row].Length; column++)
            {
                FieldWords words = hasher.WordsOf(sample[row], column, rows[row][column]);
                while (words.MoveNext())
                {
                    uses[words.Token] = uses.GetValueOrDefault(words.Token) + 1;
                }
            }
        }

        int mostUsesOfRare = Math.Max(2, rows.Length / FieldCheck.CommonOneIn);
        return [.. uses.Where(token => token.Value > mostUsesOfRare).Select(token => token.Key)];
    }
}
