using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Entities;

/// <summary>
/// A tracker once its space is settled. Records wait in a batch, equal points as one. Batches end at set counts and a
/// question is answered from a copy, so results depend on the records alone.
/// </summary>
internal sealed class EntityCounts(MetricSpace space)
{
    public const int BatchSize = 2048;

    private const string NoRadius =
        "The first records had no clusters to take a radius from, so only exact repeats are counted. "
        + "Give -Radius to say what is near.";

    private static readonly Section s_section = new("TCNT", Version: 1);
    private readonly Dictionary<ulong, Waiting> _batch = [];
    private readonly StreamClock _clock = new(space.Options.HalfLife?.Length ?? 1);
    private HopSamples _samples = new(space, (int)space.Options.Samples);
    private HopSamples? _current;
    private long _arrivals;
    private long _samplesAt;
    private long _now;

    public MetricSpace Space => space;

    public long Arrivals => _arrivals;

    public string? Notice =>
        _clock.Notice ?? (_batch.Count > 1 && space.Radii is [0] && space.Options.Radius is null ? NoRadius : null);

    /// <summary>The samples as if the batch had ended now.</summary>
    public HopSamples Current =>
        _current ??= _samples.After(
            WeightLeftFrom(_samplesAt),
            [.. _batch.Values.Select(entry => entry.Point)],
            [.. _batch.Values.Select(entry => entry.Weight * WeightLeftFrom(entry.At))]
        );

    public long SizeInBytes
    {
        get
        {
            long onSites = _samples.Sites.Sum(site => SizeOf(site.Point));
            long inBatch = _batch.Values.Sum(entry => SizeOf(entry.Point));
            return (16L * (long)space.Options.Samples) + onSites + inBatch;
        }
    }

    public static EntityCounts Read(ModelReader reader, TrackerOptions options)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        var space = MetricSpace.Read(reader, options);
        ModelReader.Require(options.Samples <= reader.Remaining);
        EntityCounts counts = new(space)
        {
            _arrivals = reader.Count(),
            _samplesAt = reader.Ticks(),
            _now = reader.Ticks(),
            _samples = HopSamples.Read(reader, space, (int)options.Samples, ReadPoints),
        };
        counts._clock.Read(reader);
        foreach (Point point in ReadPoints())
        {
            counts._batch[point.Key] = new(point) { Weight = reader.Real(0, BatchSize), At = reader.Ticks() };
        }

        return counts;

        List<Point> ReadPoints() => RecordStorage.Read(reader).ConvertAll(record => space.PointOf(record, null));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        space.Write(writer);
        writer.Integers([_arrivals, _samplesAt, _now]);
        _samples.Write(writer, WritePoints);
        _clock.Write(writer);
        WritePoints(_batch.Values.Select(entry => entry.Point));
        foreach (Waiting entry in _batch.Values)
        {
            writer.Real(entry.Weight);
            writer.Integer(entry.At);
        }

        void WritePoints(IEnumerable<Point> points) =>
            RecordStorage.Write(
                writer,
                points.Select(point => point.Record),
                new(space.Options.IncludeFields, space.Options.ExcludeFields)
            );
    }

    /// <exception cref="RecordException">The record cannot be measured. Nothing has changed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogRecord record, object? source, long ticks)
    {
        ulong key = space.Metric == EntityMetric.Custom ? CustomKeyOf(record) : space.KeyOf(record);
        if (!_batch.TryGetValue(key, out Waiting? entry))
        {
            entry = new(space.PointOf(record, source, key));
            _batch[key] = entry;
        }

        if (space.Options.HalfLife is { } halfLife)
        {
            _now = halfLife.Time is null ? _arrivals : _clock.Advance(ticks).To;
            entry.Weight *= WeightLeftFrom(entry.At);
            entry.At = _now;
        }

        entry.Weight += space.Options.HalfLife?.Time is null ? 1 : WeightLeftFrom(ticks);
        _current = null;
        _arrivals++;
        if (_arrivals % BatchSize == 0)
        {
            Restart(Current);
        }
    }

    public void Absorb(EntityCounts other)
    {
        HopSamples mine = Current;
        HopSamples theirs = other.Current;
        _arrivals += other._arrivals;
        if (space.Options.HalfLife?.Time is null)
        {
            _now = space.Options.HalfLife is null ? 0 : Math.Max(0, _arrivals - 1);
            _clock.Now = null;
        }
        else
        {
            // Both sides fade to the later of their two times.
            long before = _now;
            _now = Math.Max(_now, other._now);
            _clock.Now = _arrivals > 0 ? _now : null;
            mine = mine.After(WeightLeftFrom(before), [], []);
            theirs = theirs.After(WeightLeftFrom(other._now), [], []);
        }

        Restart(mine.Merged(theirs));
    }

    // What the caller's own distance looks at is unknown, so only bare values can be taken for equal.
    private ulong CustomKeyOf(LogRecord record)
    {
        bool isBareValue =
            record.Layout.Names is [RecordLayout.BareName] && record[0].Form is ValueForm.Text or ValueForm.Number;
        return isBareValue ? TextHash.OfExact(record[0].ToString()) : (ulong)_arrivals;
    }

    private long SizeOf(Point point) =>
        200
        + (8L * space.Radii.Length)
        + point.Record.EstimateSize()
        + (4L * point.Numbers.Length)
        + point.Words.Sum(words => 24 + (8L * words.Length));

    private void Restart(HopSamples samples)
    {
        _samples = samples;
        _current = samples;
        _samplesAt = _now;
        _batch.Clear();
    }

    /// <summary>What is left now of a weight of 1 from that moment.</summary>
    private double WeightLeftFrom(long moment) =>
        moment >= _now || space.Options.HalfLife is not { } halfLife
            ? 1
            : PortableMath.Exp2((moment - _now) / halfLife.Length);

    private sealed class Waiting(Point point)
    {
        public Point Point => point;

        public double Weight { get; set; }

        public long At { get; set; }
    }
}
