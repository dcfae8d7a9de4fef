using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>A category's code, and what a person would call it.</summary>
internal sealed record Word(float Code, string Label);

/// <summary>
/// What reasons need from the warm-up sample, because counters hold only hashes: the words for common codes, or the
/// common tokens.
/// </summary>
internal sealed class Vocabulary(Word[][] words, HashSet<uint> commonTokens)
{
    private const int WordsPerField = 8;

    private static readonly Section s_section = new("VOCA", Version: 1);

    public long SizeInBytes =>
        words.Sum(column => 24 + column.Sum(word => 40 + (2L * word.Label.Length))) + (16L * commonTokens.Count);

    public IReadOnlyList<Word> this[int column] => words[column];

    public static Vocabulary Of(Schema schema, PointHasher hasher, LogRecord[] sample, double[][] rows)
    {
        var words = new Word[schema.Columns.Length][];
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
        Word[][] words = [.. schema.Columns.Select(_ => reader.List(ReadWord, WordsPerField).ToArray())];
        List<uint> tokens = reader.List(() => (uint)reader.Integer(0, uint.MaxValue));
        return new(words, [.. tokens]);

        Word ReadWord() => new(reader.Floats(1)[0], Wording.Printable(reader.Text(), 1000));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        foreach (Word[] column in words)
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

    private static Word[] CommonWords(Schema schema, int column, LogRecord[] sample, double[][] rows)
    {
        float[] codes = Array.ConvertAll(rows, row => (float)row[column]);
        int[] commonest = Frequencies.CommonestFirst(codes);
        var words = new Word[Math.Min(commonest.Length, WordsPerField)];
        for (int rank = 0; rank < words.Length; rank++)
        {
            words[rank] = new(codes[commonest[rank]], schema.LabelOf(sample[commonest[rank]], column));
        }

        return words;
    }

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
