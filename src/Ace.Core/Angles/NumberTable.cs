using Ace.Records;

namespace Ace.Angles;

/// <summary>The numbers of some records, a row each. A gap takes its field's median, so that it does not stand out.</summary>
internal sealed class NumberTable
{
    private const double SwampingShare = 0.8;

    private readonly double[] _deviations;

    /// <exception cref="RecordException">No field is a number.</exception>
    public NumberTable(LogRecord[] records, FieldRules rules, Action<LogRecord, RecordException> onFault)
    {
        Schema = SchemaInference.Infer(new RecordList(records).Sample(2048, seed: 0), rules);
        List<(LogRecord Record, double[] Row)> usable = [];
        foreach (
            LogRecord record in Schema.Columns.Length > 0 || records.Length == 0 ? records : throw Schema.NothingToUse()
        )
        {
            double[] row = new double[Schema.Columns.Length];
            if (Schema.Encode(record, row) is { } fault)
            {
                onFault(record, fault);
            }
            else
            {
                usable.Add((record, row));
            }
        }

        (Records, Rows) = ([.. usable.Select(entry => entry.Record)], [.. usable.Select(entry => entry.Row)]);
        _deviations = [.. Schema.Columns.Select((_, column) => FillGaps(column))];
    }

    public Schema Schema { get; }

    public LogRecord[] Records { get; }

    public double[][] Rows { get; }

    /// <summary>The field that has nearly all the variance, if one has.</summary>
    public string? SwampingField =>
        _deviations.Length > 1
        && _deviations.Max() is > 0 and var most
        && _deviations.Sum(deviation => Math.Pow(deviation / most, 2)) < 1 / SwampingShare
            ? Schema.Columns[Array.IndexOf(_deviations, most)].Name
            : null;

    /// <summary>The rows with each field in its own standard deviations.</summary>
    public double[][] Standardized() =>
        Array.ConvertAll(Rows, row =>
            row.Zip(_deviations, (value, deviation) => deviation > 0 ? value / deviation : 0).ToArray()
        );

    /// <summary>Gives the column's standard deviation.</summary>
    private double FillGaps(int column)
    {
        double median = Array.Exists(Rows, row => double.IsNaN(row[column]))
            ? NumberScale.Fit(Rows.Select(row => row[column])).Median
            : 0;
        Array.ForEach(Rows, row => row[column] = double.IsNaN(row[column]) ? median : row[column]);
        double largest = Rows.Select(row => Math.Abs(row[column])).DefaultIfEmpty().Max(),
            mean = largest == 0 ? 0 : Rows.Average(row => row[column] / largest);
        return largest == 0 ? 0 : largest * Math.Sqrt(Rows.Average(row => Math.Pow((row[column] / largest) - mean, 2)));
    }
}
