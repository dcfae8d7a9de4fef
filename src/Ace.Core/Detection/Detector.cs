using System.Runtime.CompilerServices;
using Ace.Detection.Explaining;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Arrays of locality-sensitive count estimators (ACE; Luo and Shrivastava, 2018). Each record adds one to a counter in
/// each of L tables, and records that are alike share counters, so a record with low counts is strange. Time per
/// record and memory are fixed. It judges records one at a time: it sees no order, rate or trend. Thread-safe.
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
public sealed class Detector
{
    private readonly object _gate = new();
    private readonly SchemaWarnings _warnings = new();
    private WarmUp? _warmUp;
    private Model? _settled;

    /// <summary>Creates an empty detector.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public Detector(DetectorOptions? options = null)
    {
        Options = options ?? new();
        Options.Validate();
        _warmUp = new(Options);
    }

    /// <summary>The settings.</summary>
    public DetectorOptions Options { get; private set; }

    /// <summary>The records learned and not removed.</summary>
    public long PointCount => Locked(() => _warmUp?.Count ?? _settled!.PointCount);

    /// <summary>True once enough records have been learned for a verdict.</summary>
    public bool IsReady => PointCount >= Model.ReadyAt;

    /// <summary>The paper's mu: the mean <see cref="Verdict.Estimate"/> of the learned records, kept exactly.</summary>
    public double Mean => Locked(() => FlushedModel?.Counts.Mean ?? 0);

    /// <summary>Every field seen, with how it is read and why. The choice is final from 2,048 records on.</summary>
    public IReadOnlyList<Field> Fields => Locked(() => Schema.Fields);

    /// <summary>The memory held.</summary>
    public long SizeInBytes => Locked(() => (FlushedModel?.SizeInBytes ?? 0) + (_warmUp?.SizeInBytes ?? 0));

    /// <summary>The schema, once it is final.</summary>
    internal Schema? SettledSchema => Volatile.Read(ref _settled)?.Schema;

    internal bool HasWarnings => _warnings.IsPending;

    internal Model? FlushedModel
    {
        get
        {
            Model? model = _settled ?? _warmUp!.Model;
            model?.Flush();
            return model;
        }
    }

    private Schema Schema => _settled?.Schema ?? _warmUp!.Schema;

    /// <summary>Learns a record. After warm-up this allocates nothing.</summary>
    /// <exception cref="RecordException">The record cannot be used.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogRecord record)
    {
        ArgumentNullException.ThrowIfNull(record);
        lock (_gate)
        {
            Learn(record, hold: false);
        }
    }

    /// <summary>Forgets a record that was learned.</summary>
    /// <exception cref="RecordException">The record cannot be used, or was not learned.</exception>
    public void Remove(LogRecord record)
    {
        ArgumentNullException.ThrowIfNull(record);
        lock (_gate)
        {
            _settled?.Remove(record);
            _warmUp?.Remove(record);
        }
    }

    /// <summary>Judges a record against those learned.</summary>
    /// <exception cref="RecordException">The record cannot be used.</exception>
    public Verdict Test(LogRecord record, TestOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(record);
        lock (_gate)
        {
            Verdict verdict = Judge(record, options.Validated());
            if (options.Learn)
            {
                Learn(record, hold: verdict.IsAnomaly && PointCount >= Quarantine.MinLearned);
            }

            return verdict;
        }
    }

    /// <summary>Learns rows of <paramref name="width"/> numbers, laid end to end, on all cores.</summary>
    /// <exception cref="RecordException">The rows do not fit what was learned.</exception>
    public void AddRows(ReadOnlySpan<double> rows, int width)
    {
        LogRecord record = new(LayoutOf(rows, width));
        lock (_gate)
        {
            for (; !rows.IsEmpty && _settled is not { HoldsAnomalies: false }; rows = rows[width..])
            {
                Learn(record.Fill(rows[..width]), hold: false);
            }

            if (!rows.IsEmpty)
            {
                new RowBatch(FlushedModel!, record.Layout, rows.Length / width).Learn(rows);
            }
        }
    }

    /// <summary>Writes the <see cref="Verdict.Score"/> of each row of <paramref name="width"/> numbers, on all cores.</summary>
    /// <exception cref="RecordException">The rows do not fit what was learned.</exception>
    /// <exception cref="InvalidOperationException">The detector is not ready.</exception>
    public void ScoreRows(ReadOnlySpan<double> rows, int width, Span<double> scores)
    {
        RecordLayout layout = LayoutOf(rows, width);
        ArgumentOutOfRangeException.ThrowIfLessThan(scores.Length, rows.Length / width, nameof(scores));
        lock (_gate)
        {
            Model model = IsReady ? FlushedModel ?? throw Schema.NothingToUse() : throw new InvalidOperationException($"Learn at least {Model.ReadyAt} records first.");
            new RowBatch(model, layout, rows.Length / width).Score(rows, scores);
        }
    }

    /// <summary>Changes the settings, unless something has been learned under the old ones.</summary>
    internal bool TryReconfigure(DetectorOptions options) => Locked(() =>
    {
        bool isEmpty = _warmUp is { Count: 0 };
        (Options, _warmUp) = isEmpty ? (options, new(options)) : (Options, _warmUp);
        return isEmpty;
    });

    /// <summary>What the user has not yet been told about the fields.</summary>
    internal IReadOnlyList<string> TakeWarnings() => Locked(() =>
    {
        _warnings.Add(_warmUp is null ? [] : [.. Schema.Warnings, .. _warmUp.Count >= Model.ReadyAt ? _warmUp.LateFaults : []]);
        return _warnings.Take();
    });

    private static RecordLayout LayoutOf(ReadOnlySpan<double> rows, int width) => width > 0 && rows.Length % width == 0
        ? RecordLayout.OfVector(width)
        : throw new ArgumentException($"{rows.Length} numbers do not make whole rows of {width}.", nameof(width));

    private Verdict Judge(LogRecord record, in TestOptions options)
    {
        try
        {
            if ((_settled ?? _warmUp!.Model) is { } model)
            {
                Verdict verdict = model.Test(record, options);
                _warnings.NoteUnknown(_settled is not null || (!options.Learn && IsReady) ? model.Schema : null, record);
                return verdict;
            }

            return _warmUp!.Count < Model.ReadyAt ? TooEarly() : throw Schema.NothingToUse();
        }
        catch (RecordException fault) when (_warmUp?.Count < Model.ReadyAt && fault.Fault is not RecordFault.DimensionMismatch && (options.Learn || fault.Field is not null))
        {
            // So few records have not proved what the fields are.
            return TooEarly();
        }

        Verdict TooEarly() => new(AnomalyStatus.WarmingUp, default, Explainer.WarmingUp(_warmUp!.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(LogRecord record, bool hold)
    {
        if (_settled is { } model)
        {
            if (model.Learn(record, hold) is { } fault)
            {
                throw fault;
            }

            _warnings.NoteUnknown(model.Schema, record);
            return;
        }

        _warmUp!.Add(record, hold);
        if (_warmUp.Count >= Model.SettledAt && _warmUp.Model is { } settled)
        {
            _warnings.Add([.. settled.Schema.Warnings, .. _warmUp.LateFaults]);
            (_settled, _warmUp) = (settled, null);
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }
}
