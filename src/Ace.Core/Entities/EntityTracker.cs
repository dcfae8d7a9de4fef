using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Entities;

/// <summary>
/// Finds what keeps happening in one pass and fixed memory: samples hop from record to record, and count the records
/// that come near. A record costs a distance to each different point that samples sit on, so repetitive logs are cheap
/// and embeddings are not. It finds tight regions, and not clusters of any shape. Thread-safe.
/// </summary>
/// <example><code>
/// EntityTracker tracker = new();
/// LogRecord line = new(new RecordLayout("Message"));
/// for (int i = 0; i &lt; 1000; i++)
/// {
///     line[0] = $"Connection from 10.0.0.{i % 250} was closed";
///     tracker.Add(line);
/// }
///
/// string? pattern = tracker.Find()[0].Pattern; // Connection from &lt;*&gt; was closed
/// </code></example>
public sealed class EntityTracker : AceModel
{
    private const int ProvesKindsAt = 20;

    private static readonly Section s_section = new("TRAC", Version: 1);

    private readonly List<(LogRecord Record, object? Source, long Ticks)> _firstRecords = [];
    private readonly SchemaWarnings _warnings = new();
    private EntityCounts? _settled;
    private EntityCounts? _provisional;
    private MetricSpace? _draft;
    private Notation? _notation;

    /// <summary>Creates an empty tracker.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public EntityTracker(TrackerOptions? options = null) => Options = (options ?? new()).Validated();

    /// <summary>The settings.</summary>
    public TrackerOptions Options
    {
        get;
        private set
        {
            field = value;
            _notation = Notation.Of(value.Culture);
        }
    }

    /// <summary>The records added.</summary>
    public long PointCount => Locked(() => _settled?.Arrivals ?? _firstRecords.Count);

    /// <summary>The metric in use. This, the radii and the fields are final from 2,048 records on.</summary>
    public EntityMetric Metric => Locked(() => Counts?.Space.Metric ?? Options.Metric);

    /// <summary>The radii within which records are counted.</summary>
    public IReadOnlyList<double> Radii => Locked<double[]>(() => [.. Counts?.Space.Radii ?? Options.Radii() ?? []]);

    /// <summary>The fields that are compared.</summary>
    public IReadOnlyList<string> Fields => Locked(() => Counts?.Space.FieldNames ?? []);

    /// <summary>The paper's m, which follows from the settings and bounds the memory.</summary>
    public int SampleCount => (int)Options.Samples;

    /// <summary>The memory held, apart from the caller's own objects.</summary>
    public long SizeInBytes =>
        Locked(() => _settled?.SizeInBytes ?? _firstRecords.Sum(entry => entry.Record.EstimateSize()));

    internal override ModelKind Kind => ModelKind.EntityTracker;

    internal Schema? SettledSchema => Volatile.Read(ref _settled)?.Space.Schema;

    internal bool HasWarnings => _warnings.IsPending;

    /// <summary>Null while there are no records.</summary>
    private EntityCounts? Counts
    {
        get
        {
            if (_settled is not null || _firstRecords.Count == 0)
            {
                return _settled;
            }

            _provisional ??= CountFirstRecords();
            return _provisional;
        }
    }

    /// <summary>Counts a record. A blank line, or a bare null or NaN, is no record.</summary>
    /// <exception cref="RecordException">The record cannot be used. Nothing has changed.</exception>
    public void Add(LogRecord record) => Add(record, null);

    /// <summary>The entities, densest first.</summary>
    /// <exception cref="ArgumentException">
    /// The query is impossible, or asks for a radius that was not counted.
    /// </exception>
    public IReadOnlyList<Entity> Find(EntityQuery query = default) =>
        Locked(() => Counts is { } counts ? Entity.Find(counts.Current, query.Validated()) : []);

    /// <summary>
    /// An empty tracker with the same fields, metric and radii, so that the two can be merged. This one's are final
    /// from now on.
    /// </summary>
    public EntityTracker CreateTwin() =>
        Locked(() => new EntityTracker(Options) { _settled = Settle() is { } counts ? new(counts.Space) : null });

    internal static EntityTracker Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        EntityTracker tracker = new(TrackerOptions.Read(reader));
        try
        {
            tracker._settled = reader.Optional(() => EntityCounts.Read(reader, tracker.Options));
            foreach (LogRecord record in RecordStorage.Read(reader))
            {
                tracker.KeepEarly(record, null, reader.Ticks());
            }
        }
        catch (RecordException)
        {
            throw ModelException.Damaged("it holds a record that does not fit its fields");
        }

        return tracker;
    }

    internal void Add(LogRecord record, object? source)
    {
        ArgumentNullException.ThrowIfNull(record);
        if (IsBlank(record))
        {
            return;
        }

        lock (Gate)
        {
            long ticks = Options.HalfLife?.Time is null
                ? 0
                : RecordTime.Of(record, Options.TimeProperty!, _notation).UtcTicks;
            if (_settled is null)
            {
                KeepEarly(record, source, ticks);
                return;
            }

            _settled.Add(record, source, ticks);
            NoteWarnings(_settled, record);
        }
    }

    /// <summary>
    /// The share of the records that lie within an entity's radius of it, though it may come from another tracker.
    /// </summary>
    internal double ShareNear(Entity entity)
    {
        lock (Gate)
        {
            if (Counts?.Current is not { Total: > 0 } samples)
            {
                return 0;
            }

            Point point = samples.Space.PointOf(entity.Representative, entity.Point.Source);
            double[] counts = samples.Around(point, samples.Occupied()).Counts;
            return counts.Take(1 + samples.Space.Rung(entity.Radius)).Sum() / samples.Total;
        }
    }

    /// <summary>Changes the settings, unless records have come under the old ones.</summary>
    internal bool TryReconfigure(TrackerOptions options)
    {
        lock (Gate)
        {
            if (_settled is not null || _firstRecords.Count > 0)
            {
                return false;
            }

            Options = options;
            return true;
        }
    }

    internal string[] TakeWarnings() => Locked(_warnings.Take);

    internal override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        lock (Gate)
        {
            if (Options.Distance is not null)
            {
                throw ModelException.Unsupported(
                    "A tracker with a -Distance of its own cannot be saved or merged: a model file holds no code."
                );
            }

            Options.Write(writer);
            writer.Optional(_settled, counts => counts.Write(writer));
            RecordStorage.Write(
                writer,
                _firstRecords.Select(entry => entry.Record),
                new(Options.IncludeFields, Options.ExcludeFields)
            );
            _firstRecords.ForEach(entry => writer.Integer(entry.Ticks));
        }
    }

    internal override void Absorb(AceModel other)
    {
        EntityTracker twin = Read(ModelWriter.Replay(other.Write));
        EntityCounts? mine = Counts;
        EntityCounts? theirs = twin.Counts;
        string? differences = ModelException.Differences(Options.Structure, twin.Options.Structure);
        if (mine is not null && theirs is not null)
        {
            differences ??= ModelException.Differences(Describe(mine.Space), Describe(theirs.Space));
        }

        if (differences is not null)
        {
            throw new ModelException(
                ModelFault.ModelMismatch,
                $"The trackers differ: {differences}. Make them from one that has seen typical records, "
                    + "with New-HeavyEntityTracker -Like."
            );
        }

        if (mine is null)
        {
            Options = twin.Options;
            _settled = twin.Settle();
        }
        else if (theirs is not null)
        {
            Settle()!.Absorb(theirs);
        }
    }

    private static bool IsBlank(LogRecord record) =>
        record is { Width: 1, Layout.Names: [RecordLayout.BareName] }
        && (record[0].Form == ValueForm.Missing || record[0].IsText)
        && record[0].Text.IsWhiteSpace();

    /// <summary>What two trackers' spaces must share to be merged, by the parameters that set it.</summary>
    private static (string, string)[] Describe(MetricSpace space)
    {
        string radii = InFull(space.Radii);
        if (space.Metric == EntityMetric.Mixed)
        {
            radii += $" on scales {InFull(space.Parts.Select(part => part.Scale ?? 1))}";
        }

        string fields = Wording.Printable(string.Join(", ", space.FieldNames), int.MaxValue);
        return [(nameof(Metric), $"{space.Metric}"), ("Property", fields), ("Radius", radii)];

        static string InFull(IEnumerable<double> numbers) =>
            string.Join(", ", numbers.Select(number => Wording.Number(number, inFull: true)));
    }

    private void KeepEarly(LogRecord record, object? source, long ticks)
    {
        MetricSpace draft = _draft ?? MetricChoice.From(Options, [(record, source)], isFinal: false);
        try
        {
            draft.KeyOf(record);
        }
        catch (RecordException fault) when (MayFitLater(record, fault))
        {
            // It is kept, and tried again once the fields are known.
        }

        _firstRecords.Add((record.Copy(), source, ticks));
        _draft = _firstRecords.Count == ProvesKindsAt ? ChooseSpace(isFinal: false) : draft;
        _provisional = null;
        if (_firstRecords.Count == EntityCounts.BatchSize)
        {
            Settle();
        }
    }

    // A handful of records cannot prove what the fields are, but the first does fix a vector's length.
    private bool MayFitLater(LogRecord record, RecordException fault) =>
        _firstRecords.Count < ProvesKindsAt
        && fault.Fault != RecordFault.DimensionMismatch
        && !Options.IsVector
        && !record.Layout.Names.All(name => RecordLayout.ArrayOf(name) is not null);

    private MetricSpace ChooseSpace(bool isFinal) =>
        MetricChoice.From(Options, [.. _firstRecords.Select(entry => (entry.Record, entry.Source))], isFinal);

    private EntityCounts CountFirstRecords()
    {
        EntityCounts counts = new(ChooseSpace(isFinal: true));
        _warnings.Add(counts.Space.Schema.Warnings);
        foreach ((LogRecord record, object? source, long ticks) in _firstRecords)
        {
            try
            {
                counts.Add(record, source, ticks);
                NoteWarnings(counts, record);
            }
            catch (RecordException fault)
            {
                _warnings.Add([$"An early record was not counted: {fault.Message}"]);
            }
        }

        return counts;
    }

    /// <summary>Makes the fields, metric and radii final, and lets go of the first records.</summary>
    private EntityCounts? Settle()
    {
        _settled = Counts;
        _provisional = null;
        _firstRecords.Clear();
        return _settled;
    }

    private void NoteWarnings(EntityCounts counts, LogRecord record)
    {
        _warnings.NoteUnknown(counts.Space.Metric == EntityMetric.Custom ? null : counts.Space.Schema, record);
        if (counts.Notice is { } notice)
        {
            _warnings.Add([notice]);
        }
    }
}
