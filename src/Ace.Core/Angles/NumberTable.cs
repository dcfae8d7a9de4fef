using Ace.Records;
using MathNet.Numerics.Statistics;

namespace Ace.Angles;

/// <summary>
/// The numbers of some records, a row each. A gap takes its field's median, so that it does not stand out.
/// </summary>
internal sealed class NumberTable
{
    private const double SwampingShare = 0.8;

    private readonly double[] _deviations;

    /// <exception cref="RecordException">No field is a number.</exception>
    public NumberTable(LogRecord[] records, FieldRules rules, Action<LogRecord, RecordException> onFault)
    {
        Schema = SchemaInference.Infer(new RecordList(records).Sample(2048, seed: 0), rules);
        if (Schema.Columns.Length == 0 && records.Length > 0)
        {
            throw Schema.NothingToUse();
        }

        List<(LogRecord Record, double[] Row)> usable = [];
        foreach (LogRecord record in records)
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

        Records = [.. usable.Select(entry => entry.Record)];
        Rows = [.. usable.Select(entry => entry.Row)];
        _deviations = new double[Schema.Columns.Length];
        for (int column = 0; column < _deviations.Length; column++)
        {
            FillGaps(column);
            _deviations[column] = DeviationOf(column);
        }
    }

    public Schema Schema { get; }

    public LogRecord[] Records { get; }

    public double[][] Rows { get; }

    /// <summary>The field that has nearly all the variance, if one has.</summary>
    public string? SwampingField
    {
        get
        {
            if (_deviations.Length < 2)
            {
                return null;
            }

            double most = _deviations.Max();
            bool swamps = most > 0 && _deviations.Sum(deviation => Math.Pow(deviation / most, 2)) < 1 / SwampingShare;
            return swamps ? Schema.Columns[Array.IndexOf(_deviations, most)].Name : null;
        }
    }

    /// <summary>The rows with each field in its own standard deviations.</summary>
    public double[][] Standardized() =>
        Array.ConvertAll(Rows, row =>
            row.Zip(_deviations, (value, deviation) => deviation > 0 ? value / deviation : 0).ToArray()
        );

    private void FillGaps(int column)
    {
        double[][] gaps = Array.FindAll(Rows, row => double.IsNaN(row[column]));
        if (gaps.Length == 0)
        {
            return;
        }

        double median = NumberScale.Fit([.. Rows.Select(row => row[column])]).Median;
        foreach (double[] row in gaps)
        {
            row[column] = median;
        }
    }

    // Measured against the largest value, so that no square overflows or vanishes.
    private double DeviationOf(int column)
    {
        double largest = Rows.Select(row => Math.Abs(row[column])).DefaultIfEmpty().Max();
        return largest == 0 ? 0 : largest * Rows.Select(row => row[column] / largest).PopulationStandardDeviation();
    }
}
