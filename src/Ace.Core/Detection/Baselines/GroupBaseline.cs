using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// What is learned within a <see cref="FeatureSpace"/>, of all records or of one group's, and the verdicts that follow.
/// Not thread-safe.
/// </summary>
internal sealed partial class GroupBaseline
{
    private const int RecalibrateEveryOneIn = 4;

    private static readonly Section s_section = new("BASE", Version: 1);
    private readonly FeatureSpace _space;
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

    /// <summary>Nothing is calibrated until <see cref="Calibrate()"/>.</summary>
    public GroupBaseline(FeatureSpace space, LearnedCounts? learned = null)
    {
        _space = space;
        LearnedCounts = learned ?? LearnedCounts.Empty(space);
        _calibration = new(
            space.NewSample(Hasher),
            sample => LearnedCounts.Evidence?.Fit(sample, Footprint.IsScant(space.SampleSize)),
            Hasher.FieldReach,
            Counts.IsNoisy
        );
        _explainer = NewExplainer();
        _forgetting = Forgetting.For(space.Options);
        _alarmSurprise = -Math.Log2(space.Options.FalseAlarmRate);
        bool savesMemory = space.Options.IsGrouped || space.SampleSize is not null;
        _pending = NewBlock(savesMemory ? Kernels.MaxLanes : PointBlock.FullSize);
        _probe = NewBlock(1);
        _measureSample = block =>
        {
            Hasher.Hash(block, Kernels.Best);
            Counts.Measure(block, ownCount: Counts.IsNoisy ? 0 : 1);
        };
    }

    /// <summary>Current only after <see cref="Flush"/>.</summary>
    public LearnedCounts LearnedCounts { get; }

    public Schema Schema => _space.Schema;

    public PointHasher Hasher => LearnedCounts.Hasher;

    public CountArrays Counts => LearnedCounts.Counts;

    /// <summary>Held anomalies are left out where records are forgotten, or a window would seem to overflow.</summary>
    public long PointCount => Counts.Total + _pending.Count + (_forgetting is null ? _quarantine.Count : 0);

    /// <summary>The most points that may be learned in one go.</summary>
    public long RoomBeforeCalibration => _nextCalibration - LearnedCounts.Changes - _pending.Count;

    /// <summary>Points may be counted in blocks, with no regard to their order.</summary>
    public bool TakesBatches => _quarantine.Count == 0 && _forgetting is null;

    /// <summary>What the user should hear about the last record's time, if anything.</summary>
    public string? Notice => _forgetting?.Notice;

    public long SizeInBytes =>
        LearnedCounts.SizeInBytes
        + _calibration.SizeInBytes
        + _quarantine.SizeInBytes
        + _pending.SizeInBytes
        + _probe.SizeInBytes
        + (_forgetting?.SizeInBytes ?? 0)
        + 1000;

    public static GroupBaseline Read(ModelReader reader, FeatureSpace space)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        GroupBaseline baseline = new(space, LearnedCounts.Read(reader, space));
        baseline._calibration.Read(reader);
        baseline._quarantine.Read(reader, baseline.Hasher.Width);
        baseline._forgetting?.Read(reader, baseline.Hasher.Width);
        baseline._nextCalibration = reader.Integer(baseline.LearnedCounts.Changes + 1);
        return baseline;
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Flush();
        LearnedCounts.Write(writer);
        _calibration.Write(writer);
        _quarantine.Write(writer);
        _forgetting?.Write(writer);
        writer.Integer(_nextCalibration);
    }

    public PointBlock NewBlock(int capacity) => Hasher.NewBlock(capacity, Schema.Columns.Length);

    public PointBlock NewFullBlock() => NewBlock(PointBlock.FullSize);

    /// <inheritdoc cref="PointHasher.Place"/>
    public RecordException? Place(in Observation seen, PointBlock block, bool lenient = false) =>
        Hasher.Place(Schema, seen, block, lenient);

    /// <param name="seen">The record.</param>
    /// <param name="hold">It is an anomaly, to be counted later.</param>
    /// <param name="lenient">Learn it even if it is at fault, with what cannot be read as missing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RecordException? Learn(in Observation seen, bool hold = false, bool lenient = false)
    {
        RecordException? fault = Place(seen, _pending, lenient);
        if (fault is null || lenient)
        {
            Accept(seen.Ticks, hold);
        }

        return fault;
    }

    public void Learn(float[] point, long ticks = 0, bool hold = false)
    {
        _pending.Append(point);
        Accept(ticks, hold);
    }

    public void Remove(in Observation seen)
    {
        bool hasPoint = PlaceProbe(seen);
        if (hasPoint && _quarantine.Count > 0 && _quarantine.Remove(_probe.CopyPoint(0)))
        {
            return;
        }

        long position = LearnedCounts.Changes;
        long copies = hasPoint ? LearnedCounts.Subtract(_probe) : 0;
        if (copies <= 0)
        {
            throw RecordException.NotLearned();
        }

        LearnedCounts.Sample.Withdraw(_probe, copies, position);
        CalibrateIfDue();
    }

    public void Flush()
    {
        if (_pending.Count > 0)
        {
            Hasher.Hash(_pending, Kernels.Best);
            LearnedCounts.Add(_pending);
            _forgetting?.OnCounted(LearnedCounts, _pending);
            _pending.Count = 0;
        }

        CalibrateIfDue();
    }

    /// <summary>Calibrates now, and from now on whenever a quarter of the points have changed.</summary>
    public GroupBaseline Calibrate()
    {
        Calibrate(onAllCores: true);
        return this;
    }

    /// <summary>Counts the anomalies that are being held, so that the counts are those of every record.</summary>
    public GroupBaseline CountHeld()
    {
        foreach (float[] point in _quarantine.ReleaseAll())
        {
            _pending.Append(point);
            FlushIfDue();
        }

        Flush();
        return this;
    }

    /// <summary>A baseline of the same counts that keeps no values. This one must not be used again.</summary>
    public GroupBaseline ToHashOnly()
    {
        if (LearnedCounts.IsHashOnly)
        {
            return this;
        }

        CountHeld();
        var hashOnly = LearnedCounts.HashOnly(_space, Counts, LearnedCounts.Sample, Hasher);
        return new GroupBaseline(_space, hashOnly).Calibrate();
    }

    /// <summary>Adds another baseline's counts. That one must not be used again.</summary>
    public void Absorb(GroupBaseline other)
    {
        CountHeld();
        other.CountHeld();
        _forgetting?.Align(LearnedCounts, other._forgetting!, other.LearnedCounts);
        LearnedCounts.Absorb(other.LearnedCounts);
        Calibrate();
    }

    private static long CalibrationAfter(long changes, long total) =>
        changes + Math.Max(1, total / RecalibrateEveryOneIn);

    /// <summary>Decides about the point that was just appended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(long ticks, bool hold)
    {
        _quarantine.Tick();
        if (_forgetting?.Admits(LearnedCounts, ticks) == false)
        {
            _pending.Count--;
        }
        else if (hold)
        {
            _pending.Count--;
            _quarantine.Hold(_pending.CopyPoint(_pending.Count), PointCount, forgets: _forgetting is not null);
        }

        FlushIfDue();
        while (_quarantine.Release() is { } point)
        {
            _pending.Append(point);
            FlushIfDue();
        }
    }

    private void FlushIfDue()
    {
        if (_pending.Count == _pending.Stride || RoomBeforeCalibration <= 0 || _forgetting is not null)
        {
            Flush();
        }
    }

    private void CalibrateIfDue(bool onAllCores = false)
    {
        if (LearnedCounts.Changes >= _nextCalibration)
        {
            Calibrate(onAllCores);
        }
    }

    private void Calibrate(bool onAllCores)
    {
        _nextCalibration = long.MaxValue;
        Flush();
        _forgetting?.Resample(LearnedCounts, _pending);
        if (onAllCores && LearnedCounts.Sample.Count > Cores.FewRecords)
        {
            _calibration.TakeOnAllCores(LearnedCounts.Sample, NewFullBlock, Counts.Total, _measureSample);
        }
        else
        {
            _calibration.Take(LearnedCounts.Sample, _pending, Counts.Total, _measureSample);
        }

        _nextCalibration = CalibrationAfter(LearnedCounts.Changes, Counts.Total);
    }
}
