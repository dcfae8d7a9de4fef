using System.Diagnostics.CodeAnalysis;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Arrays of locality-sensitive count estimators (ACE; Luo and Shrivastava, 2018). Each record adds one to a counter in
/// each of L tables, and records that are alike share counters, so a record with low counts is strange. Time per
/// record and memory are fixed. Without a shingle it judges records one at a time, and sees no order or trend.
/// Thread-safe.
/// </summary>
/// <example><code>
/// Detector detector = new();
/// LogRecord request = new(new RecordLayout("Method", "Ms")) { [0] = "GET" };
/// for (int i = 0; i &lt; 500; i++)
/// {
///     request[1] = 38 + (i * 7 % 15);
///     detector.Add(request);
/// }
///
/// request[1] = 9000;
/// string reason = detector.Test(request).Reason; // Ms 9000, usually 38 to 52
/// </code></example>
public sealed partial class Detector : AceModel
{
    private readonly SchemaWarnings _warnings = new();
    private SchemaWarnings _notices = new();
    private RecordContext? _context;
    private WarmUp? _warmUp;
    private BaselineSet? _settled;

    /// <summary>Creates an empty detector.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public Detector(DetectorOptions? options = null)
    {
        options ??= new();
        options.Validate();
        Configure(options);
    }

    /// <summary>The settings.</summary>
    public DetectorOptions Options { get; private set; }

    /// <summary>The records learned and not removed or forgotten. In a private copy it is noisy.</summary>
    public long PointCount => Locked(CountPoints);

    /// <summary>True once enough records have been learned for a verdict; with groups, in at least one.</summary>
    public bool IsReady =>
        Options.IsGrouped
            ? Locked(() => Current?.All.Any(baseline => baseline.PointCount >= Milestones.ReadyAt) == true)
            : PointCount >= Milestones.ReadyAt;

    /// <summary>The paper's mu: the mean <see cref="Verdict.Estimate"/> of the learned records, kept exactly.</summary>
    public double Mean => Locked(MeanEstimate);

    /// <summary>Every field seen, with how it is read and why. The choice is final from 2,048 records on.</summary>
    public IReadOnlyList<Field> Fields => Locked(() => Schema.Fields);

    /// <summary>The groups that are kept, those still warming up included.</summary>
    public int GroupCount => Locked(() => (Current as GroupedBaselines)?.Count ?? 0);

    /// <summary>How often a group has been forgotten for want of room.</summary>
    public long EvictedGroups => Locked(() => (Current as GroupedBaselines)?.Evicted ?? 0);

    /// <summary>The memory held.</summary>
    public long SizeInBytes =>
        Locked(() => (Current?.Flush().SizeInBytes ?? 0) + (_warmUp?.SizeInBytes ?? 0) + (_context?.SizeInBytes ?? 0));

    /// <summary>The schema, once it is final.</summary>
    internal Schema? SettledSchema => SettledSpace?.Schema;

    internal FeatureSpace? SettledSpace => Volatile.Read(ref _settled)?.Space;

    internal bool HasWarnings => _warnings.IsPending || _notices.IsPending;

    /// <summary>Null with groups.</summary>
    internal GroupBaseline? FlushedModel => Current?.Flush().Ungrouped;

    /// <summary>Null while no field can be used.</summary>
    private BaselineSet? Current => _settled ?? _warmUp!.Baselines;

    private Schema Schema => _settled?.Space.Schema ?? _warmUp!.Schema;

    /// <summary>Judges a record, or its signature, against those learned.</summary>
    /// <exception cref="RecordException">The record cannot be used.</exception>
    /// <exception cref="ModelException">A private copy is asked to learn.</exception>
    public Verdict Test(LogRecord record, TestOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(record);
        if (options.Validated().Learn)
        {
            RequireLearner();
        }

        lock (Gate)
        {
            Observation seen = _context?.Observe(record, options.Learn) ?? new(record);
            Verdict verdict = seen.IsShort
                ? new(AnomalyStatus.WarmingUp, default, Explainer.ShortShingle)
                : Judge(seen, options);
            if (options.Learn)
            {
                bool hold = verdict.IsAnomaly && Current!.CountIn(seen.Group) >= Quarantine.MinLearned;
                Learn(seen, hold);
            }

            _context?.Pass(record, seen.Group, options.Learn);
            BaselineSet? built = _settled ?? _warmUp!.BuiltBaselines;
            Notify(built?.Increases?.Doubt);
            Verdict labelled = _context?.Label(verdict, record) ?? verdict;
            return labelled.About(seen);
        }
    }

    /// <summary>Changes the settings, unless something has been learned under the old ones.</summary>
    internal bool TryReconfigure(DetectorOptions options) =>
        Locked(() =>
        {
            bool isEmpty = _warmUp is { Count: 0 } && _context is not { SizeInBytes: > 0 };
            if (isEmpty)
            {
                Configure(options);
            }

            return isEmpty;
        });

    /// <summary>What the user has not yet been told about the fields, the groups or the times.</summary>
    internal IReadOnlyList<string> TakeWarnings() =>
        Locked<string[]>(() =>
        {
            if (_warmUp is not null)
            {
                _warnings.Add(Schema.Warnings);
                if (_warmUp.Count >= Milestones.ReadyAt)
                {
                    _warnings.Add([.. _warmUp.LateFaults]);
                }
            }

            return [.. _warnings.Take(), .. _notices.Take()];
        });

    /// <summary>Lets what was said about groups and times be said again, to the next command.</summary>
    internal void ResetNotices() => Locked(() => _notices = new());

    [MemberNotNull(nameof(Options))]
    private void Configure(DetectorOptions options)
    {
        Options = options;
        _warmUp = new(options);
        _context = options.HasContext ? new(options, Notify) : null;
    }

    private long CountPoints()
    {
        // During warm-up the baselines need not be built for this, unless they forget.
        if (_warmUp is not null && !Options.Forgets)
        {
            return _warmUp.Count;
        }

        return Current?.PointCount ?? _warmUp!.Count;
    }

    private double MeanEstimate()
    {
        if (Current is not { } baselines)
        {
            return 0;
        }

        CountArrays[] groups = [.. baselines.Flush().All.Select(baseline => baseline.Counts)];
        if (groups is [var only])
        {
            return only.Mean;
        }

        long total = groups.Sum(counts => counts.Total);
        return total > 0 ? groups.Sum(counts => counts.Mean * counts.Total) / total : 0;
    }

    private Verdict Judge(in Observation seen, in TestOptions options)
    {
        if (seen.Record.Layout.IsSignature)
        {
            Signature.Parse(seen.Record, Current?.Space);
            return Current!.Test(seen, options);
        }

        try
        {
            if (Current is { } baselines)
            {
                Verdict verdict = baselines.Test(seen, options);
                bool hasChosenFields = _settled is not null || (!options.Learn && _warmUp!.Count >= Milestones.ReadyAt);
                if (hasChosenFields)
                {
                    _warnings.NoteUnknown(baselines.Space.Schema, seen.Record);
                }

                return verdict;
            }

            if (_warmUp!.Count < Milestones.ReadyAt)
            {
                return TooEarly();
            }

            throw Schema.NothingToUse();
        }
        catch (RecordException fault)
            when (_warmUp?.Count < Milestones.ReadyAt
                && fault.Fault is not RecordFault.DimensionMismatch
                && (options.Learn || fault.Field is not null)
            )
        {
            // So few records have not proved what the fields are.
            return TooEarly();
        }

        Verdict TooEarly() => new(AnomalyStatus.WarmingUp, default, Explainer.WarmingUp(_warmUp!.Count));
    }

    private void Notify(string? notice)
    {
        if (notice is not null)
        {
            _notices.Add([notice]);
        }
    }
}
