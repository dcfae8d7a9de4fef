using Ace.Hashing;
using Ace.Records;

namespace Ace.Detection.Context;

/// <summary>As <see cref="AnomalySearch"/>, but a record at a time, which groups and shingles need.</summary>
internal sealed class ContextSearch(DetectorOptions options, SearchRequest request)
{
    private readonly SchemaWarnings _warnings = new();

    /// <param name="source">The input.</param>
    /// <param name="frame">Another detector's fields and hashes, or null to take them from the input.</param>
    public IEnumerable<Match> Run(IRecordSource source, Frame? frame)
    {
        Shortlist<Match> shortlist = new(request.Top, request.Rule);
        if ((frame ?? Fit(source)) is { } settled)
        {
            request.OnFields(settled.Schema.Fields);
            var population = Population.Empty(settled);
            Pass(source, request.OnFault, (seen, _, _) => Learn(population, seen));
            population.Increases?.Restart();
            Judge(source, population.Calibrate(), shortlist);
        }

        Array.ForEach(_warnings.Take(), request.OnWarning);
        return shortlist.WorstFirst;
    }

    private Frame? Fit(IRecordSource source)
    {
        List<(long Position, Observation Seen)> sample = Sample(source, null);
        if (sample.Count == 0)
        {
            return null;
        }

        Schema schema = SchemaInference.Infer([.. sample.Select(entry => entry.Seen.Record)], options.ToRules(), [.. sample.Select(entry => new SamplePlace(entry.Position, entry.Seen.Group))]);
        _warnings.Add(schema.Warnings);
        sample = schema.HasRunningTotals ? Sample(source, new(schema, options.MaxGroups)) : sample;
        return schema.Columns.Length > 0 ? Frame.Fit(options, schema, [.. sample.Select(entry => entry.Seen)]) : throw schema.NothingToUse();
    }

    private List<(long Position, Observation Seen)> Sample(IRecordSource source, Increases? increases)
    {
        List<(long Position, Observation Seen)> sample = [];
        List<(LogRecord Record, RecordException Fault)> faults = [];
        long position = 0;
        Pass(source, (record, fault) => faults.AddRange(faults.Count == 0 ? [(record.Copy(), fault)] : []), (seen, _, _) =>
        {
            seen = increases?.Take(seen, Sequence.Learned) ?? seen;
            int slot = Reservoir.SlotFor(position++, Model.SettledAt, options.Seed);
            sample.AddRange(slot == sample.Count ? [default] : []);
            if (slot >= 0)
            {
                sample[slot] = (position, seen.Copy());
            }
        });
        if (sample.Count == 0)
        {
            // There will be no later pass to say why.
            faults.ForEach(first => request.OnFault(first.Record, first.Fault));
        }

        return [.. sample.OrderBy(entry => entry.Position)];
    }

    private void Learn(Population population, in Observation seen)
    {
        if (population.Learn(seen) is { } fault)
        {
            throw fault;
        }

        _warnings.NoteUnknown(seen.Record.Layout.IsSignature ? null : population.Frame.Schema, seen.Record);
    }

    private void Judge(IRecordSource source, Population population, Shortlist<Match> shortlist)
    {
        LogRecord current = null!;
        TestOptions rule = request.Rule with { ExplainIf = rating => shortlist.Wants(current, rating, isAnomaly: false) };
        long unjudged = 0;
        Pass(source, (_, _) => { }, (seen, record, context) =>
        {
            current = record;
            Verdict verdict = context.Label(population.Test(seen, rule, ownCount: 1), record);
            request.OnVerdict?.Invoke(record, verdict);
            unjudged += shortlist.Offer(record, verdict) ? 0 : 1;
        });
        long evicted = (population as Groups)?.Evicted ?? 0;
        _warnings.Add(unjudged == 0 ? [] : [$"{Wording.RecordsWere(unjudged)} not judged: {Model.ReadyAt} are needed{(options.IsGrouped ? " in a group" : "")}."]);
        _warnings.Add(evicted == 0 ? [] : [$"There are more groups than -MaxGroups allows. {Wording.Count(evicted)} were evicted, and their records went unjudged or were judged against too few."]);
    }

    /// <summary>Gives each observation with the record that it came from.</summary>
    private void Pass(IRecordSource source, Action<LogRecord, RecordException> onFault, Action<Observation, LogRecord, RecordContext> use)
    {
        RecordContext context = new(options, warning => _warnings.Add([warning]));
        foreach (LogRecord record in source.Read().SelectMany(records => records))
        {
            request.Cancellation.ThrowIfCancellationRequested();
            try
            {
                Observation seen = context.Observe(record, learns: true);
                if (!seen.IsShort)
                {
                    use(seen, record, context);
                }

                context.Pass(record, seen.Group, isLearned: true);
            }
            catch (RecordException fault)
            {
                onFault(record, fault);
            }
        }
    }
}
