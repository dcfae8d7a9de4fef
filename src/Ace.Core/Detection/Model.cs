using System.Runtime.CompilerServices;
using Ace.Detection.Evidence;
using Ace.Detection.Explaining;
using Ace.Detection.Hashers;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>A detector once its fields and hashes are settled: the counters and all that is learned beside them. Not thread-safe.</summary>
internal sealed class Model
{
    /// <summary>The records needed for a verdict.</summary>
    public const int ReadyAt = 20;

    /// <summary>The records that settle fields, scales and hashes.</summary>
    public const int SettledAt = 2048;

    private const int RecalibrateEveryOneIn = 4;

    private readonly FieldEvidence? _evidence;
    private readonly PointSample _learned;
    private readonly Calibration _calibration;
    private readonly Explainer _explainer;
    private readonly Quarantine _quarantine = new();
    private readonly Action<PointBlock> _measureLearned;
    private readonly double _alarmSurprise;

    // Records wait here until there are enough to fill the vector lanes, or until someone asks.
    private readonly PointBlock _pending;
    private readonly PointBlock _probe;
    private long _changes;
    private long _nextCalibration = long.MaxValue;

    /// <summary>Settles the hashes on the sample, without learning it. Nothing is calibrated until <see cref="Calibrate"/>.</summary>
    public Model(Schema schema, IReadOnlyList<LogRecord> sample, DetectorOptions options)
    {
        Schema = schema;
        double[][] rows = [.. sample.Select(schema.EncodeLeniently)];
        Hasher = options.HashFamily switch
        {
            HashFamily.Srp => new SrpHasher(schema.Columns.Length, options),
            HashFamily.MinHash => new MinHasher(schema, options),
            _ => new GridHasher(schema, rows, options),
        };
        Counts = new(Hasher.Bits, Hasher.TableCount);
        _evidence = Hasher is GridHasher grid ? new(grid, rows) : null;
        int capacity = PointSample.CapacityFor(Hasher.Width);
        _learned = new(Hasher.Width, capacity, options.Seed);
        _calibration = new(new(Hasher.Width, capacity, options.Seed), _evidence, Hasher.FieldReach);
        _explainer = Hasher switch
        {
            GridHasher cells => new GridExplainer(schema, cells, Counts, _evidence!, _calibration.Sample, new Vocabulary(schema, sample, rows)),
            MinHasher words => new WordExplainer(schema, words, Counts, sample, rows),
            _ => new DirectionExplainer(schema, _calibration.Sample),
        };
        _alarmSurprise = -Math.Log2(options.FalseAlarmRate);
        _pending = NewBlock(PointBlock.FullSize);
        _probe = NewBlock(1);
        _measureLearned = block =>
        {
            Hasher.Hash(block, Kernels.Best);
            Counts.Measure(block, ownCount: 1);
        };
    }

    public Schema Schema { get; }

    public PointHasher Hasher { get; }

    /// <summary>Current only after <see cref="Flush"/>.</summary>
    public CountArrays Counts { get; }

    public long PointCount => Counts.Total + _pending.Count + _quarantine.Count;

    /// <summary>The most points that may be learned in one go.</summary>
    public long RoomBeforeCalibration => _nextCalibration - _changes - _pending.Count;

    public bool HoldsAnomalies => _quarantine.Count > 0;

    public long SizeInBytes => Counts.SizeInBytes + Hasher.SizeInBytes + _learned.SizeInBytes + _calibration.SizeInBytes + _explainer.SizeInBytes
        + (_evidence?.SizeInBytes ?? 0) + _quarantine.SizeInBytes + _pending.SizeInBytes + _probe.SizeInBytes + (200L * Schema.Fields.Count);

    public PointBlock NewBlock(int capacity) => Hasher.NewBlock(capacity, Schema.Columns.Length);

    /// <summary>Appends the record's point to the block, unless it is at fault.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RecordException? Place(LogRecord record, PointBlock block, bool lenient = false)
    {
        RecordException? fault = Schema.Encode(record, block.Row);
        if (fault is null || lenient)
        {
            Hasher.Append(record, block);
        }

        return fault;
    }

    /// <param name="record">The record.</param>
    /// <param name="hold">It is an anomaly, to be counted later.</param>
    /// <param name="lenient">Learn it even if it is at fault, with what cannot be read as missing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RecordException? Learn(LogRecord record, bool hold = false, bool lenient = false)
    {
        RecordException? fault = Place(record, _pending, lenient);
        if (fault is not null && !lenient)
        {
            return fault;
        }

        _quarantine.Tick();
        if (hold)
        {
            _quarantine.Hold(_pending.CopyPoint(--_pending.Count), PointCount);
        }

        FlushIfDue();
        while (_quarantine.Release() is { } point)
        {
            _pending.Append(point);
            FlushIfDue();
        }

        return fault;
    }

    /// <summary>Counts hashed blocks on all cores, after a <see cref="Flush"/> and within <see cref="RoomBeforeCalibration"/>.</summary>
    public void Learn(ArraySegment<PointBlock> blocks)
    {
        Parallel.For(0, Counts.TableCount + (_evidence?.Checks.Length ?? 0), part =>
        {
            foreach (PointBlock block in blocks)
            {
                Update(part, block, 1);
            }
        });
        foreach (PointBlock block in blocks)
        {
            Admit(block);
        }

        CalibrateIfDue();
    }

    public void Remove(LogRecord record)
    {
        PlaceProbe(record);
        if (HoldsAnomalies && _quarantine.Remove(_probe.CopyPoint(0)))
        {
            return;
        }

        long copies = Enumerable.Range(0, Counts.TableCount).Min(table => Counts[table, _probe.Table(table)[0]]);
        if (copies == 0)
        {
            throw RecordException.NotLearned();
        }

        UpdateAll(_probe, -1);
        _learned.Withdraw(_probe, copies, _changes++);
        Counts.Total--;
        CalibrateIfDue();
    }

    public Verdict Test(LogRecord record, in TestOptions options, int ownCount = 0)
    {
        PlaceProbe(record);
        PrepareToMeasure();
        Measure(_probe, ownCount);
        Rating rating = Rate(_probe, 0);
        AnomalyStatus status = Judge(rating, options);
        Explanation? explanation = status == AnomalyStatus.WarmingUp ? Explainer.WarmingUp(Counts.Total)
            : status == AnomalyStatus.Anomaly || options.Explain ? _explainer.Explain(new(record, _probe, ownCount, rating.Surprise, status == AnomalyStatus.Anomaly))
            : null;
        return new(status, status == AnomalyStatus.WarmingUp ? rating with { Surprise = 0 } : rating, explanation);
    }

    /// <summary>After this, and until the model changes, <see cref="Measure"/> may run on many threads.</summary>
    public void PrepareToMeasure()
    {
        Flush();
        _calibration.EnsureFitted();
    }

    /// <summary>Fills a hashed block's figures. <paramref name="ownCount"/> is 1 for points that were learned.</summary>
    public void Measure(PointBlock block, int ownCount)
    {
        Counts.Measure(block, ownCount);
        _evidence?.Measure(block, Counts.Total, ownCount);
    }

    /// <inheritdoc cref="Explainer.Remarks"/>
    public IEnumerable<string> Remarks() => _explainer.Remarks();

    public Rating Rate(PointBlock block, int point) => _calibration.Rate(block, point, Counts.Total);

    public AnomalyStatus Judge(in Rating rating, in TestOptions options)
    {
        // Where every estimate equals the mean, the deviation is 0 and the rule would accuse them all.
        bool isAnomaly = options.Alpha is { } alpha ? rating.Estimate <= Counts.Mean - alpha
            : options.Sigma is { } sigma ? rating.Estimate < Counts.Mean && rating.Estimate <= Counts.Mean - (sigma * _calibration.RelativeDeviation * Counts.Total)
            : rating.Surprise >= _alarmSurprise;
        return Counts.Total < ReadyAt ? AnomalyStatus.WarmingUp : isAnomaly ? AnomalyStatus.Anomaly : AnomalyStatus.Normal;
    }

    public void Flush()
    {
        if (_pending.Count > 0)
        {
            Hasher.Hash(_pending, Kernels.Best);
            UpdateAll(_pending, 1);
            Admit(_pending);
            _pending.Count = 0;
            CalibrateIfDue();
        }
    }

    /// <summary>Calibrates now, and from now on whenever a quarter of the points have changed.</summary>
    public void Calibrate()
    {
        _nextCalibration = long.MaxValue;
        Flush();
        _calibration.Take(_learned, _pending, Counts.Total, _measureLearned);
        _nextCalibration = _changes + Math.Max(1, Counts.Total / RecalibrateEveryOneIn);
    }

    private void PlaceProbe(LogRecord record)
    {
        Flush();
        _probe.Count = 0;
        if (Place(record, _probe) is { } fault)
        {
            throw fault;
        }

        Hasher.Hash(_probe, Kernels.Best);
    }

    private void FlushIfDue()
    {
        if (_pending.Count == _pending.Stride || RoomBeforeCalibration <= 0)
        {
            Flush();
        }
    }

    private void CalibrateIfDue()
    {
        if (_changes >= _nextCalibration)
        {
            Calibrate();
        }
    }

    private void UpdateAll(PointBlock block, int change)
    {
        for (int part = 0, parts = Counts.TableCount + (_evidence?.Checks.Length ?? 0); part < parts; part++)
        {
            Update(part, block, change);
        }
    }

    private void Update(int part, PointBlock block, int change)
    {
        if (part < Counts.TableCount)
        {
            Counts.Update(block, part, change);
        }
        else
        {
            _evidence!.Checks[part - Counts.TableCount].Update(block, change);
        }
    }

    private void Admit(PointBlock block)
    {
        _learned.Offer(block, Counts.Total);
        Counts.Total += block.Count;
        _changes += block.Count;
    }
}
