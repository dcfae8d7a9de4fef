using Ace.Records;

namespace Ace.Detection;

// Rows of plain numbers, many at a time.
public sealed partial class Detector
{
    /// <summary>
    /// Learns rows of <paramref name="width"/> numbers, laid end to end. A plain Grid or Srp detector uses all cores.
    /// </summary>
    /// <exception cref="RecordException">The rows do not fit what was learned.</exception>
    /// <exception cref="Storage.ModelException">This is a private copy.</exception>
    public void AddRows(ReadOnlySpan<double> rows, int width) => LearnRows(rows, width, scores: []);

    /// <summary>
    /// Gives what <see cref="AddRows"/> and then <see cref="ScoreRows"/> give. An Srp detector hashes each row only once.
    /// </summary>
    /// <exception cref="RecordException">The rows do not fit what was learned.</exception>
    /// <exception cref="Storage.ModelException">This is a private copy.</exception>
    /// <exception cref="InvalidOperationException">The detector is not ready, even with these rows.</exception>
    public void AddAndScoreRows(ReadOnlySpan<double> rows, int width, Span<double> scores)
    {
        int count = rows.Length / LayoutOf(rows, width).Width;
        ArgumentOutOfRangeException.ThrowIfLessThan(scores.Length, count, nameof(scores));
        lock (Gate)
        {
            int unscored = LearnRows(rows, width, scores[..count]);
            ScoreRows(rows[..(unscored * width)], width, scores);
        }
    }

    /// <summary>
    /// Writes the <see cref="Verdict.Score"/> of each row of <paramref name="width"/> numbers. A plain Grid or Srp
    /// detector uses all cores.
    /// </summary>
    /// <exception cref="RecordException">The rows do not fit what was learned.</exception>
    /// <exception cref="InvalidOperationException">The detector is not ready.</exception>
    public void ScoreRows(ReadOnlySpan<double> rows, int width, Span<double> scores)
    {
        LogRecord record = new(LayoutOf(rows, width));
        ArgumentOutOfRangeException.ThrowIfLessThan(scores.Length, rows.Length / width, nameof(scores));
        lock (Gate)
        {
            if (!IsReady)
            {
                throw new InvalidOperationException($"Learn at least {Milestones.ReadyAt} records first.");
            }

            BaselineSet baselines = Current ?? throw Schema.NothingToUse();
            if (Options.IsPlain && RowBatch.For(baselines.Ungrouped, record.Layout) is { } batch)
            {
                batch.Score(rows, scores);
                return;
            }

            for (int row = 0; row < rows.Length / width; row++)
            {
                scores[row] = Test(record.Fill(rows.Slice(row * width, width))).Score;
            }
        }
    }

    /// <summary>Gives the number of rows at the start that were learned one by one, and so have no score.</summary>
    private int LearnRows(ReadOnlySpan<double> rows, int width, Span<double> scores)
    {
        LogRecord record = new(LayoutOf(rows, width));
        RequireLearner();
        lock (Gate)
        {
            if (SettleAtOnce(rows, record) is { } whole)
            {
                whole.Learn(rows, scores);
                return 0;
            }

            int row = 0;
            for (; row < rows.Length / width; row++)
            {
                // Warm-up may end, or the quarantine empty, at any row.
                bool takesBatches = Options.IsPlain && _settled is { Ungrouped.TakesBatches: true };
                if (takesBatches && RowBatch.For(_settled!.Ungrouped, record.Layout) is { } batch)
                {
                    batch.Learn(rows[(row * width)..], scores.IsEmpty ? [] : scores[row..]);
                    break;
                }

                Add(record.Fill(rows.Slice(row * width, width)));
            }

            return row;
        }
    }

    /// <summary>
    /// Where a new detector is given enough rows to end its warm-up, chooses from them what the warm-up would, and
    /// counts none. Gives the batch that must then learn them all, or null if nothing was done.
    /// </summary>
    private RowBatch? SettleAtOnce(ReadOnlySpan<double> rows, LogRecord record)
    {
        bool takesRows = Options is { HasContext: false, HashFamily: not HashFamily.MinHash };
        if (!takesRows || _warmUp is not { Count: 0 } || rows.Length / record.Width < Milestones.SettledAt)
        {
            return null;
        }

        // Srp takes only its fields from the rows, and a few rows of numbers show those as well as all do.
        var first = new LogRecord[Options.HashFamily == HashFamily.Srp ? Milestones.ReadyAt : Milestones.SettledAt];
        for (int row = 0; row < first.Length; row++)
        {
            first[row] = new LogRecord(record.Layout).Fill(rows[(row * record.Width)..]);
        }

        Schema schema = SchemaInference.Infer(first, Options.ToRules());
        if (schema.Warnings.Count > 0 || schema.Columns.Length == 0 || schema.PositionsOfNumbers(record.Layout) is null)
        {
            return null;
        }

        Observation[] sample = Array.ConvertAll(first, one => new Observation(one));
        var baselines = BaselineSet.Empty(FeatureSpace.Fit(Options, schema, sample, Footprint.For(Options, schema)));
        RowBatch? batch = RowBatch.For(baselines.Ungrouped, record.Layout);
        if (batch is not null)
        {
            baselines.Ungrouped!.CalibrateFirstAt(Milestones.SettledAt);
            SettleOn(baselines);
        }

        return batch;
    }

    private static RecordLayout LayoutOf(ReadOnlySpan<double> rows, int width)
    {
        if (width <= 0 || rows.Length % width != 0)
        {
            throw new ArgumentException($"{rows.Length} numbers do not make whole rows of {width}.", nameof(width));
        }

        return RecordLayout.OfVector(width);
    }
}
