using Ace.Records;

namespace Ace.Detection;

/// <summary>Feeds rows of numbers to a <see cref="Batch"/>. A span cannot be shared between threads, so it is copied a part at a time.</summary>
internal sealed class RowBatch
{
    private readonly Model _model;
    private readonly Batch _batch;
    private readonly int _width;
    private readonly double[] _rows;
    private readonly Batch.RecordAt _recordAt;

    public RowBatch(Model model, RecordLayout layout, int rowCount)
    {
        _model = model;
        _batch = new(model);
        _width = layout.Names.Count;
        _rows = new double[Math.Min(_batch.Capacity, rowCount) * _width];
        LogRecord?[] records = new LogRecord[_batch.Lanes];
        _recordAt = (position, lane) => (records[lane] ??= new(layout)).Fill(_rows.AsSpan(position * _width, _width));
    }

    public void Learn(ReadOnlySpan<double> rows)
    {
        while (!rows.IsEmpty)
        {
            int count = Take(ref rows, _model.RoomBeforeCalibration);
            _batch.Learn(count, _recordAt);
            ThrowIfAtFault(count);
        }
    }

    public void Score(ReadOnlySpan<double> rows, Span<double> scores)
    {
        var ratings = new Rating[_rows.Length / _width];
        for (int done = 0; !rows.IsEmpty;)
        {
            int count = Take(ref rows, long.MaxValue);
            _batch.Rate(count, _recordAt, ownCount: 0, ratings);
            ThrowIfAtFault(count);
            foreach (Rating rating in ratings.AsSpan(0, count))
            {
                scores[done++] = rating.Score;
            }
        }
    }

    private int Take(ref ReadOnlySpan<double> rows, long limit)
    {
        int count = (int)Math.Min(limit, Math.Min(rows.Length, _rows.Length) / _width);
        rows[..(count * _width)].CopyTo(_rows);
        rows = rows[(count * _width)..];
        return count;
    }

    private void ThrowIfAtFault(int count)
    {
        for (int position = 0; position < count; position++)
        {
            if (_batch.FaultAt(position) is { } fault)
            {
                throw fault;
            }
        }
    }
}
