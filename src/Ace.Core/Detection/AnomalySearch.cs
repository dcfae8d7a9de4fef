using Ace.Records;

namespace Ace.Detection;

/// <summary>A record that a search returns.</summary>
internal sealed record Match(LogRecord Record, Verdict Verdict);

/// <summary>
/// Learns a whole input and then judges each record against all the others. Fields and scales come from a sample of all
/// of it, so a file that changes halfway is seen whole. Only the records that will be returned are held.
/// </summary>
internal sealed class AnomalySearch(DetectorOptions options, TestOptions rule)
{
    /// <summary>Return this many of the worst records, anomalies or not. Null returns all anomalies.</summary>
    public int? Top { get; init; }

    public Action<LogRecord, RecordException> OnFault { get; init; } = (_, fault) => throw fault;

    public Action<string> OnWarning { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }

    /// <summary>The fields of the last run.</summary>
    public IReadOnlyList<Field> Fields { get; private set; } = [];

    /// <summary>The matches, worst first; equal ones in input order.</summary>
    /// <exception cref="RecordException">No field can be used.</exception>
    public IEnumerable<Match> Run(IRecordSource source) => Learn(source) is { } model
        ? Rank(source, model).Select(record => new Match(record, model.Test(record, rule with { Explain = true }, ownCount: 1)))
        : [];

    /// <summary>A model of the whole input, or null if that is empty.</summary>
    public Model? Learn(IRecordSource source)
    {
        IReadOnlyList<LogRecord> sample = source.Sample(Model.SettledAt, options.Seed);
        if (sample.Count == 0)
        {
            return null;
        }

        Schema schema = SchemaInference.Infer(sample, options.ToRules());
        Fields = schema.Fields;
        SchemaWarnings warnings = new();
        warnings.Add(schema.Warnings);
        Array.ForEach(warnings.Take(), OnWarning);
        Model model = schema.Columns.Length > 0 ? new(schema, sample, options) : throw schema.NothingToUse();
        Batch batch = new(model);
        foreach (ArraySegment<LogRecord> records in Overlap(source, batch, part => batch.Learn(part.Count, (position, _) => part[position])))
        {
            for (int position = 0; position < records.Count; position++)
            {
                if (batch.FaultAt(position) is { } fault)
                {
                    OnFault(records[position], fault);
                }
                else
                {
                    warnings.NoteUnknown(schema, records[position]);
                }
            }
        }

        model.Calibrate();
        warnings.Add(model.PointCount < Model.ReadyAt ? [$"Too few records to call any an anomaly: {model.PointCount}, and {Model.ReadyAt} are needed."] : Top is null ? model.Remarks() : []);
        Array.ForEach(warnings.Take(), OnWarning);
        return model;
    }

    /// <summary>Rates each usable record of a learned input. A record is valid until the next.</summary>
    public IEnumerable<(LogRecord Record, Rating Rating)> Rate(IRecordSource source, Model model)
    {
        Batch batch = new(model);
        var ratings = new Rating[batch.Capacity];
        foreach (ArraySegment<LogRecord> records in Overlap(source, batch, part => batch.Rate(part.Count, (position, _) => part[position], ownCount: 1, ratings)))
        {
            for (int position = 0; position < records.Count; position++)
            {
                if (batch.FaultAt(position) is null)
                {
                    yield return (records[position], ratings[position]);
                }
            }
        }
    }

    private List<LogRecord> Rank(IRecordSource source, Model model)
    {
        bool byEstimate = (rule.Alpha ?? rule.Sigma) is not null;
        PriorityQueue<LogRecord, (double Strangeness, long Earliness)> kept = new();
        foreach ((LogRecord record, Rating rating) in Rate(source, model))
        {
            (double, long) rank = (byEstimate ? -rating.Estimate : rating.Score, -record.Index);
            if (Top is null ? model.Judge(rating, rule) == AnomalyStatus.Anomaly : kept.Count < Top)
            {
                kept.Enqueue(record.Copy(), rank);
            }
            else if (Top is not null && kept.TryPeek(out _, out (double, long) mildest) && rank.CompareTo(mildest) > 0)
            {
                kept.DequeueEnqueue(record.Copy(), rank);
            }
        }

        return [.. kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    /// <summary>Gives each part of the input once its work is done. The work runs on other threads while this one reads the next part.</summary>
    private IEnumerable<ArraySegment<LogRecord>> Overlap(IRecordSource source, Batch batch, Action<ArraySegment<LogRecord>> work)
    {
        Task<ArraySegment<LogRecord>>? running = null;
        foreach (ArraySegment<LogRecord> records in source.Read())
        {
            for (int first = 0; first < records.Count; first += batch.Capacity)
            {
                if (running is not null)
                {
                    yield return running.GetAwaiter().GetResult();
                }

                Cancellation.ThrowIfCancellationRequested();
                ArraySegment<LogRecord> part = records.Slice(first, Math.Min(batch.Capacity, records.Count - first));
                running = Task.Run(() =>
                {
                    work(part);
                    return part;
                });
            }
        }

        if (running is not null)
        {
            yield return running.GetAwaiter().GetResult();
        }
    }
}
