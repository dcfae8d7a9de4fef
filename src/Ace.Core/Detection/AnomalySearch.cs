using Ace.Detection.Context;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Learns a whole input and then judges each record against all the others. Fields and scales come from a sample of all
/// of it, so a file that changes halfway is seen whole. Only the records that will be returned are held.
/// </summary>
internal sealed class AnomalySearch(DetectorOptions options, SearchRequest request)
{
    private bool _hasCounters;

    /// <summary>The matches, worst first; equal ones in input order.</summary>
    /// <exception cref="RecordException">No field can be used.</exception>
    public IEnumerable<Match> Run(IRecordSource source)
    {
        if (Learn(source) is { } model)
        {
            return Rank(source, model).Select(record => new Match(record, model.Test(record, request.Rule with { Explain = true }, ownCount: 1)));
        }

        return _hasCounters ? new ContextSearch(options, request).Run(source, null) : [];
    }

    /// <summary>A model of the whole input, or null if that is empty.</summary>
    public Model? Learn(IRecordSource source)
    {
        IReadOnlyList<LogRecord> sample = source.Sample(Model.SettledAt, options.Seed);
        if (sample.Count == 0)
        {
            return null;
        }

        Schema schema = SchemaInference.Infer(sample, options.ToRules(), [.. sample.Select(record => new SamplePlace(record.Index, Group: 0))]);
        _hasCounters = schema.HasRunningTotals;
        if (_hasCounters)
        {
            return null;
        }

        request.OnFields(schema.Fields);
        SchemaWarnings warnings = new();
        warnings.Add(schema.Warnings);
        Array.ForEach(warnings.Take(), request.OnWarning);
        Model model = schema.Columns.Length > 0 ? new(Frame.Fit(options, schema, [.. sample.Select(record => new Observation(record))])) : throw schema.NothingToUse();
        foreach (Batch batch in Overlap(source, model, batch => batch.Learn()))
        {
            ArraySegment<LogRecord> records = batch.Records;
            for (int position = 0; position < records.Count; position++)
            {
                if (batch.Faults[position] is { } fault)
                {
                    request.OnFault(records[position], fault);
                }
                else
                {
                    warnings.NoteUnknown(schema, records[position]);
                }
            }
        }

        model.Calibrate();
        warnings.Add(model.PointCount < Model.ReadyAt ? [$"Too few records to call any an anomaly: {model.PointCount}, and {Model.ReadyAt} are needed."] : request.Top is null or 0 ? model.Remarks() : []);
        Array.ForEach(warnings.Take(), request.OnWarning);
        return model;
    }

    /// <summary>Rates each usable record of a learned input. A record is valid until the next.</summary>
    public IEnumerable<(LogRecord Record, Rating Rating)> Rate(IRecordSource source, Model model)
    {
        foreach (Batch batch in Overlap(source, model, batch => batch.Rate()))
        {
            for (int position = 0; position < batch.Records.Count; position++)
            {
                if (batch.Faults[position] is null)
                {
                    yield return (batch.Records[position], batch.Ratings[position]);
                }
            }
        }
    }

    private IEnumerable<LogRecord> Rank(IRecordSource source, Model model)
    {
        Shortlist<LogRecord> shortlist = new(request.Top, request.Rule);
        foreach ((LogRecord record, Rating rating) in Rate(source, model))
        {
            request.OnVerdict?.Invoke(record, model.Judge(rating, request.Rule) == AnomalyStatus.Normal
                ? new(AnomalyStatus.Normal, rating, null, model.ThresholdUnder(request.Rule))
                : model.Test(record, request.Rule, ownCount: 1));
            bool isAnomaly = request.Top is null && model.Judge(rating, request.Rule) == AnomalyStatus.Anomaly;
            if (shortlist.Wants(record, rating, isAnomaly))
            {
                shortlist.Add(record.Copy(), record, rating, isAnomaly);
            }
        }

        return shortlist.WorstFirst;
    }

    /// <summary>Gives each part of the input once its work is done. The work runs on other threads while this one reads the next part.</summary>
    private IEnumerable<Batch> Overlap(IRecordSource source, Model model, Action<Batch> work)
    {
        (Batch next, Batch spare) = (new(model), new(model));
        Task<Batch>? running = null;
        foreach (ArraySegment<LogRecord> records in source.Read())
        {
            for (int first = 0; first < records.Count; first += next.Capacity, (next, spare) = (spare, next))
            {
                Batch batch = next;
                batch.Take(records.Slice(first, Math.Min(batch.Capacity, records.Count - first)));
                if (running is not null)
                {
                    yield return running.GetAwaiter().GetResult();
                }

                request.Cancellation.ThrowIfCancellationRequested();
                running = Task.Run(() =>
                {
                    work(batch);
                    return batch;
                });
            }
        }

        if (running is not null)
        {
            yield return running.GetAwaiter().GetResult();
        }
    }
}
