using System.Runtime.CompilerServices;
using Ace.Detection.Drift;
using Ace.Detection.Explaining;
using Ace.Detection.Hashers;
using Ace.Detection.Privacy;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>What is learned within a <see cref="Frame"/>, of all records or of one group's, and the verdicts that follow. Not thread-safe.</summary>
internal sealed class Model
{
    /// <summary>The records needed for a verdict.</summary>
    public const int ReadyAt = 20;

    /// <summary>The records that settle fields, scales and hashes.</summary>
    public const int SettledAt = 2048;

    private const int RecalibrateEveryOneIn = 4;

    private static readonly Section s_section = new("BASE", Version: 1);
    private readonly Frame _frame;
    private readonly Calibration _calibration;
    private readonly Explainer _explainer;
    private readonly Forgetting? _forgetting;
    private readonly Quarantine _quarantine = new();
    private readonly Action<PointBlock> _measureSample;
    private readonly double _alarmSurprise;

    // Records wait here until there are enough to fill the vector lanes, or until someone asks.
    private readonly PointBlock _pending;
    private readonly PointBlock _probe;
    private long _nextCalibration = long.MaxValue;

    /// <summary>Nothing is calibrated until <see cref="Calibrate"/>.</summary>
    public Model(Frame frame, Tally? tally = null)
    {
        (_frame, Tally) = (frame, tally ?? Tally.Empty(frame));
        _calibration = new(frame.NewSample(Hasher), Tally.Evidence, Hasher.FieldReach, Counts.IsNoisy);
        _explainer = Hasher switch
        {
            GridHasher cells => new GridExplainer(Schema, cells, Counts, Tally.Evidence!, _calibration.Sample, frame.Vocabulary),
            MinHasher words => new WordExplainer(Schema, words, Counts, frame.Vocabulary),
            SrpHasher => new DirectionExplainer(Schema, _calibration.Sample),
            _ => new CountExplainer(Schema, Counts),
        };
        _forgetting = Forgetting.For(frame.Options);
        _alarmSurprise = -Math.Log2(frame.Options.FalseAlarmRate);
        _pending = NewBlock(frame.Options.IsGrouped ? Kernels.MaxLanes : PointBlock.FullSize);
        _probe = NewBlock(1);
        _measureSample = block =>
        {
            Hasher.Hash(block, Kernels.Best);
            Counts.Measure(block, ownCount: Counts.IsNoisy ? 0 : 1);
        };
    }

    /// <summary>Current only after <see cref="Flush"/>.</summary>
    public Tally Tally { get; }

    public Schema Schema => _frame.Schema;

    public PointHasher Hasher => Tally.Hasher;

    public CountArrays Counts => Tally.Counts;

    /// <summary>Held anomalies are left out where records are forgotten, or a window would seem to overflow.</summary>
    public long PointCount => Counts.Total + _pending.Count + (_forgetting is null ? _quarantine.Count : 0);

    /// <summary>The most points that may be learned in one go.</summary>
    public long RoomBeforeCalibration => _nextCalibration - Tally.Changes - _pending.Count;

    /// <summary>Points may be counted in blocks, with no regard to their order.</summary>
    public bool TakesBatches => _quarantine.Count == 0 && _forgetting is null;

    /// <summary>What the user should hear about the last record's time, if anything.</summary>
    public string? Notice => _forgetting?.Notice;

    public long SizeInBytes => Tally.SizeInBytes + _calibration.SizeInBytes + _quarantine.SizeInBytes + _pending.SizeInBytes + _probe.SizeInBytes + (_forgetting?.SizeInBytes ?? 0) + 1000;

    public static Model Read(ModelReader reader, Frame frame)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        Model model = new(frame, Tally.Read(reader, frame));
        model._calibration.Read(reader);
        model._quarantine.Read(reader, model.Hasher.Width);
        model._forgetting?.Read(reader, model.Hasher.Width);
        model._nextCalibration = reader.Whole(model.Tally.Changes + 1);
        return model;
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Flush();
        Tally.Write(writer);
        _calibration.Write(writer);
        _quarantine.Write(writer);
        _forgetting?.Write(writer);
        writer.Whole(_nextCalibration);
    }

    public PointBlock NewBlock(int capacity) => Hasher.NewBlock(capacity, Schema.Columns.Length);

    /// <inheritdoc cref="PointHasher.Place"/>
    public RecordException? Place(LogRecord record, PointBlock block, bool lenient = false) => Hasher.Place(Schema, record, block, lenient);

    /// <param name="record">The record.</param>
    /// <param name="ticks">Its time, where that matters.</param>
    /// <param name="hold">It is an anomaly, to be counted later.</param>
    /// <param name="lenient">Learn it even if it is at fault, with what cannot be read as missing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RecordException? Learn(LogRecord record, long ticks = 0, bool hold = false, bool lenient = false)
    {
        RecordException? fault = Place(record, _pending, lenient);
        if (fault is null || lenient)
        {
            Accept(ticks, hold);
        }

        return fault;
    }

    public void Learn(float[] point, long ticks = 0, bool hold = false)
    {
        _pending.Append(point);
        Accept(ticks, hold);
    }

    /// <summary>Counts hashed blocks on all cores, after a <see cref="Flush"/> and within <see cref="RoomBeforeCalibration"/>.</summary>
    public void Learn(ArraySegment<PointBlock> blocks)
    {
        _quarantine.Tick(blocks.Sum(block => block.Count));
        Tally.Add(blocks);
        CalibrateIfDue();
    }

    /// <summary>Call before learning this many points with no test between them, where each calibration but the last would go unused.</summary>
    public void SkipToLastCalibration(long coming)
    {
        long gone = Tally.Changes - Counts.Total;
        while (_nextCalibration < long.MaxValue && CalibrationAfter(_nextCalibration, _nextCalibration - gone) is var later && later <= Tally.Changes + coming)
        {
            _nextCalibration = later;
        }
    }

    public void Remove(LogRecord record)
    {
        bool hasPoint = PlaceProbe(record);
        if (hasPoint && _quarantine.Count > 0 && _quarantine.Remove(_probe.CopyPoint(0)))
        {
            return;
        }

        long position = Tally.Changes, copies = hasPoint ? Tally.Subtract(_probe) : 0;
        Tally.Sample.Withdraw(_probe, copies > 0 ? copies : throw RecordException.NotLearned(), position);
        CalibrateIfDue();
    }

    public Verdict Test(LogRecord record, in TestOptions options, int ownCount = 0)
    {
        bool hasPoint = PlaceProbe(record);
        PrepareToMeasure();
        _probe.Evidence[0] = 0;
        Counts.Measure(_probe, ownCount);
        (hasPoint ? Tally.Evidence : null)?.Measure(_probe, Counts.Total, ownCount);
        Rating rating = Rate(_probe, 0);
        AnomalyStatus status = Judge(rating, options);
        if (status == AnomalyStatus.WarmingUp)
        {
            return new(status, rating with { Surprise = 0 }, Counts.IsNoisy ? CountExplainer.NoThresholds : Explainer.WarmingUp(Counts.Total));
        }

        Subject subject = new(record, _probe, ownCount, rating.Surprise, status == AnomalyStatus.Anomaly);
        bool explains = subject.IsAnomaly || options.Explain || options.ExplainIf?.Invoke(rating) == true;
        return new(status, rating, explains ? (hasPoint ? _explainer : new CountExplainer(Schema, Counts)).Explain(subject) : null, ThresholdUnder(options));
    }

    public double? ThresholdUnder(in TestOptions options) => (options.Alpha ?? options.Sigma) is null ? _calibration.ScoreAt(_alarmSurprise) : null;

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
        Tally.Evidence?.Measure(block, Counts.Total, ownCount);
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
        bool isTooEarly = Counts.Total < ReadyAt || (Counts.IsNoisy && options.Alpha is null && _calibration.Sample.Count < ReadyAt);
        return isTooEarly ? AnomalyStatus.WarmingUp : isAnomaly ? AnomalyStatus.Anomaly : AnomalyStatus.Normal;
    }

    public void Flush()
    {
        if (_pending.Count > 0)
        {
            Hasher.Hash(_pending, Kernels.Best);
            Tally.Add(_pending);
            _forgetting?.OnCounted(Tally, _pending);
            _pending.Count = 0;
        }

        CalibrateIfDue();
    }

    /// <summary>Calibrates now, and from now on whenever a quarter of the points have changed.</summary>
    public Model Calibrate()
    {
        _nextCalibration = long.MaxValue;
        Flush();
        _forgetting?.Resample(Tally, _pending);
        _calibration.Take(Tally.Sample, _pending, Counts.Total, _measureSample);
        _nextCalibration = CalibrationAfter(Tally.Changes, Counts.Total);
        return this;
    }

    /// <summary>Counts the anomalies that are being held, so that the counts are those of every record.</summary>
    public Model Settle()
    {
        foreach (float[] point in _quarantine.ReleaseAll())
        {
            _pending.Append(point);
            FlushIfDue();
        }

        Flush();
        return this;
    }

    /// <summary>A model of the same counts that keeps no values. This one must not be used again.</summary>
    public Model ToHashOnly() => Tally.IsHashOnly ? this : new Model(_frame, Tally.HashOnly(_frame, Settle().Counts, Tally.Sample, Hasher)).Calibrate();

    /// <summary>Adds another model's counts. That one must not be used again.</summary>
    public void Absorb(Model other)
    {
        Settle();
        other.Settle();
        _forgetting?.Align(Tally, other._forgetting!, other.Tally);
        Tally.Absorb(other.Tally);
        Calibrate();
    }

    private static long CalibrationAfter(long changes, long total) => changes + Math.Max(1, total / RecalibrateEveryOneIn);

    /// <summary>Decides about the point that was just appended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(long ticks, bool hold)
    {
        _quarantine.Tick();
        if (_forgetting?.Admits(Tally, ticks) == false)
        {
            _pending.Count--;
        }
        else if (hold)
        {
            _quarantine.Hold(_pending.CopyPoint(--_pending.Count), PointCount, forgets: _forgetting is not null);
        }

        FlushIfDue();
        while (_quarantine.Release() is { } point)
        {
            _pending.Append(point);
            FlushIfDue();
        }
    }

    /// <summary>Fills the probe's buckets, and says whether it has this model's kind of point too.</summary>
    private bool PlaceProbe(LogRecord record)
    {
        Flush();
        _probe.Count = 0;
        if (!record.Layout.IsSignature)
        {
            if (Place(record, _probe) is { } fault)
            {
                throw fault;
            }

            Hasher.Hash(_probe, Kernels.Best);
            return true;
        }

        float[] buckets = Signature.Parse(record, _frame);
        _probe.Append(Tally.IsHashOnly ? buckets : new float[Hasher.Width]);
        for (int table = 0; table < buckets.Length; table++)
        {
            _probe.Table(table)[0] = (int)buckets[table];
        }

        return Tally.IsHashOnly;
    }

    private void FlushIfDue()
    {
        if (_pending.Count == _pending.Stride || RoomBeforeCalibration <= 0 || _forgetting is not null)
        {
            Flush();
        }
    }

    private void CalibrateIfDue()
    {
        if (Tally.Changes >= _nextCalibration)
        {
            Calibrate();
        }
    }
}
