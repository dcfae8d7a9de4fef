using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>Names the words and values that few learned records have.</summary>
internal sealed class WordExplainer(Schema schema, MinHasher hasher, CountArrays counts, Vocabulary vocabulary)
    : Explainer(schema)
{
    private const int MaxWords = 6;

    public override Explanation Explain(Subject subject)
    {
        List<RareWord> rare = FindRareWords(subject);
        if (rare.Count == 0)
        {
            return subject.IsAnomaly ? UnusualMix(subject) : Ordinary;
        }

        rare = [.. rare.OrderBy(word => word.Count).DistinctBy(word => word.Text)];
        string rarest = Wording.List([.. rare.Take(MaxWords).Select(word => word.Text)], "and");
        IEnumerable<int> columns = rare.Select(word => word.Column).Distinct();
        return new($"Rare or new: {rarest}", [.. columns.Select(column => CauseOf(subject, column, "other words"))]);
    }

    private List<RareWord> FindRareWords(Subject subject)
    {
        List<RareWord> rare = [];
        for (int column = 0; column < Schema.Columns.Length; column++)
        {
            FieldWords words = hasher.WordsOf(subject.Record, column, subject.Block.Row[column]);
            while (words.MoveNext())
            {
                long count = hasher.CountOf(words.Token, counts) - subject.OwnCount;
                if (count * FieldCheck.CommonOneIn < counts.Total && !vocabulary.IsCommon(words.Token))
                {
                    string text = words.Word.IsEmpty
                        ? NameAndValue(subject, column)
                        : $"'{Wording.Printable(words.Word)}'";
                    rare.Add(new(column, text, count));
                }
            }
        }

        return rare;
    }

    private Explanation UnusualMix(Subject subject)
    {
        IEnumerable<int> columns = Enumerable.Range(0, Math.Min(Schema.Columns.Length, MaxInReason));
        return new(
            "Usual words in an unusual mix",
            [.. columns.Select(column => CauseOf(subject, column, "other mixes"))]
        );
    }

    private readonly record struct RareWord(int Column, string Text, long Count);
}
