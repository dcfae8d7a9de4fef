using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// An input as a detector meets it: each record with its group, time and shingle. It can be gone through again and
/// again.
/// </summary>
internal sealed class ObservedInput(
    IRecordSource source,
    DetectorOptions options,
    SearchRequest request,
    SchemaWarnings warnings
)
{
    private RecordContext? _context;

    /// <summary>For a detector with no groups and no shingle: observes any record, on any thread.</summary>
    public Func<LogRecord, Observation> Observer
    {
        get
        {
            RecordContext? context = options.HasContext ? new(options, _ => { }) : null;
            return record => context?.Observe(record, learns: true) ?? new(record);
        }
    }

    /// <summary>
    /// Chooses fields and scales from a sample of all of the input, so that a file that changes halfway is seen whole.
    /// </summary>
    /// <returns>Null if there are no records.</returns>
    /// <exception cref="RecordException">No field can be used.</exception>
    public FeatureSpace? FitSpace()
    {
        Sampled[] sample = options.IsPlain ? SampleRecords() : SampleObservations(increases: null);
        if (sample.Length == 0)
        {
            return null;
        }

        Schema schema = SchemaInference.Infer(
            Array.ConvertAll(sample, entry => entry.Seen.Record),
            options.ToRules(),
            Array.ConvertAll(sample, entry => new SamplePlace(entry.Position, entry.Seen.Group))
        );
        request.OnFields(schema.Fields);
        warnings.Add(schema.Warnings);
        Array.ForEach(warnings.Take(), request.OnWarning);
        if (schema.Columns.Length == 0)
        {
            throw schema.NothingToUse();
        }

        if (schema.HasRunningTotals)
        {
            // An increase needs the record before, which the first sample skipped.
            sample = SampleObservations(new(schema, options.MaxGroups));
        }

        return FeatureSpace.Fit(options, schema, Array.ConvertAll(sample, entry => entry.Seen));
    }

    /// <summary>
    /// One pass. A record that <paramref name="use"/> refuses is left out of the shingles that follow it.
    /// </summary>
    /// <param name="use">Makes something of an observation, which is valid until the next.</param>
    /// <param name="onFault">Hears of the records that cannot be used.</param>
    public IEnumerable<T> Select<T>(Func<Observation, T> use, Action<LogRecord, RecordException> onFault)
    {
        _context = new(options, warning => warnings.Add([warning]));
        foreach (LogRecord record in source.Read().SelectMany(records => records))
        {
            request.Cancellation.ThrowIfCancellationRequested();
            T result = default!;
            bool isUsed = false;
            try
            {
                Observation seen = _context.Observe(record, learns: true);
                if (!seen.IsShort)
                {
                    result = use(seen);
                    isUsed = true;
                }

                _context.Pass(record, seen.Group, isLearned: true);
            }
            catch (RecordException fault)
            {
                onFault(record, fault);
            }

            if (isUsed)
            {
                yield return result;
            }
        }
    }

    /// <inheritdoc cref="RecordContext.Label"/>
    public Verdict Label(in Verdict verdict, LogRecord record) => _context!.Label(verdict, record);

    /// <summary>With no context to follow, the source can skip the records that it does not sample.</summary>
    private Sampled[] SampleRecords() =>
        [.. source.Sample(Milestones.SettledAt, options.Seed).Select(record => new Sampled(record.Index, new(record)))];

    private Sampled[] SampleObservations(Increases? increases)
    {
        List<Sampled> sample = [];
        (LogRecord Record, RecordException Fault)? firstFault = null;
        long position = 0;
        IEnumerable<Observation> observations = Select(
            seen => increases?.Take(seen, Sequence.Learned) ?? seen,
            onFault: (record, fault) => firstFault ??= (record.Copy(), fault)
        );
        foreach (Observation seen in observations)
        {
            int slot = Reservoir.SlotFor(position, Milestones.SettledAt, options.Seed);
            if (slot == sample.Count)
            {
                sample.Add(new(position, seen.Copy()));
            }
            else if (slot >= 0)
            {
                sample[slot] = new(position, seen.Copy());
            }

            position++;
        }

        // With nothing to learn, there will be no later pass to say why.
        if (sample.Count == 0 && firstFault is var (refused, reason))
        {
            request.OnFault(refused, reason);
        }

        return [.. sample.OrderBy(entry => entry.Position)];
    }

    private sealed record Sampled(long Position, Observation Seen);
}
