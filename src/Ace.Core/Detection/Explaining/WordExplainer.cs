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
        List<(int Column, string Text, long Count)> rare = [];
        for (int column = 0; column < Schema.Columns.Length; column++)
        {
            for (
                FieldWords words = hasher.WordsOf(subject.Record, column, subject.Block.Row[column]);
                words.MoveNext();

            )
            {
                long count = hasher.CountOf(words.Token, counts) - subject.OwnCount;
                if (count * FieldCheck.CommonOneIn < counts.Total && !vocabulary.IsCommon(words.Token))
                {
                    rare.Add(
                        (
                            column,
                            words.Word.IsEmpty ? NameAndValue(subject, column) : $"'{Wording.Printable(words.Word)}'",
                            count
                        )
                    );
                }
            }
        }

        if (rare.Count == 0)
        {
            return subject.IsAnomaly
                ? new(
                    "Usual words in an unusual mix",
                    [
                        .. Enumerable
                            .Range(0, Math.Min(Schema.Columns.Length, MaxInReason))
                            .Select(column => CauseOf(subject, column, "other mixes")),
                    ]
                )
                : Ordinary;
        }

        rare = [.. rare.OrderBy(word => word.Count).DistinctBy(word => word.Text)];
        return new(
            $"Rare or new: {Wording.List([.. rare.Take(MaxWords).Select(word => word.Text)], "and")}",
            [.. rare.Select(word => word.Column).Distinct().Select(column => CauseOf(subject, column, "other words"))]
        );
    }
}
