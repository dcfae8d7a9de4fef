using Ace.Records;

namespace Ace.Detection.Explaining;

/// <summary>The words for each category's commonest codes. Counters hold only hashes, so these come from the warm-up sample.</summary>
internal sealed class Vocabulary(Schema schema, IReadOnlyList<LogRecord> sample, double[][] rows)
{
    private const int WordsPerField = 8;

    private readonly (float Code, string Label)[][] _words =
    [
        .. schema.Columns.Select((field, column) => field.IsNumeric || field.IsFreeText ? [] : Enumerable.Range(0, rows.Length)
            .Where(row => !double.IsNaN(rows[row][column]))
            .GroupBy(row => rows[row][column])
            .OrderByDescending(value => value.Count())
            .Take(WordsPerField)
            .Select(value => ((float)value.Key, schema.LabelOf(sample[value.First()], column)))
            .ToArray()),
    ];

    public long SizeInBytes => _words.Sum(words => 24 + words.Sum(word => 40 + (2L * word.Label.Length)));

    public IReadOnlyList<(float Code, string Label)> this[int column] => _words[column];
}
