using Ace.Detection.Evidence;
using Ace.Detection.Hashers;
using Ace.Records;

namespace Ace.Detection.Explaining;

/// <summary>Names the words and values that few learned records have.</summary>
internal sealed class WordExplainer(Schema schema, MinHasher hasher, CountArrays counts, IReadOnlyList<LogRecord> sample, double[][] rows) : Explainer(schema)
{
    private const int MaxWords = 6;

    // The counters see a word only where it is a record's minimum, so they can miss a common one. The sample does not.
    private readonly HashSet<uint> _common = CommonTokens(hasher, sample, rows);

    public override long SizeInBytes => 16L * _common.Count;

    public override Explanation Explain(Subject subject)
    {
        List<(int Column, string Text, long Count)> rare = [];
        for (int column = 0; column < Schema.Columns.Length; column++)
        {
            for (FieldWords words = hasher.WordsOf(subject.Record, column, subject.Block.Row[column]); words.MoveNext();)
            {
                long count = hasher.CountOf(words.Token, counts) - subject.OwnCount;
                if (count * Check.CommonOneIn < counts.Total && !_common.Contains(words.Token))
                {
                    rare.Add((column, words.Word.IsEmpty ? NameAndValue(subject, column) : $"'{Wording.Printable(words.Word)}'", count));
                }
            }
        }

        if (rare.Count == 0)
        {
            return subject.IsAnomaly
                ? new("Usual words in an unusual mix", [.. Enumerable.Range(0, Math.Min(Schema.Columns.Length, MaxInReason)).Select(column => CauseOf(subject, column, "other mixes"))])
                : Ordinary;
        }

        rare = [.. rare.OrderBy(word => word.Count).DistinctBy(word => word.Text)];
        return new(
            $"Rare or new: {Wording.List([.. rare.Take(MaxWords).Select(word => word.Text)], "and")}",
            [.. rare.Select(word => word.Column).Distinct().Select(column => CauseOf(subject, column, "other words"))]);
    }

    private static HashSet<uint> CommonTokens(MinHasher hasher, IReadOnlyList<LogRecord> sample, double[][] rows)
    {
        Dictionary<uint, int> uses = [];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < rows[row].Length; column++)
            {
                for (FieldWords words = hasher.WordsOf(sample[row], column, rows[row][column]); words.MoveNext();)
                {
                    uses[words.Token] = uses.GetValueOrDefault(words.Token) + 1;
                }
            }
        }

        return [.. uses.Where(token => token.Value > Math.Max(2, rows.Length / Check.CommonOneIn)).Select(token => token.Key)];
    }
}
