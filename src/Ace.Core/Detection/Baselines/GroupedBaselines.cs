using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// A small baseline for each group. Until a group has enough records to be judged it is only a list of points, kept
/// apart, so that a flood of keys that come once costs little and cannot push out the groups that matter.
/// </summary>
internal sealed class GroupedBaselines(FeatureSpace space) : BaselineSet(space)
{
    private const string Evicting =
        "There are more groups than -MaxGroups allows, so those unseen for longest are being forgotten. "
        + "EvictedGroups counts them.";

    private static readonly Section s_section = new("GRPS", Version: 1);
    private readonly RecentlyUsed<GroupBaseline> _baselines = new(space.Options.MaxGroups);
    private readonly RecentlyUsed<List<(float[] Point, long Ticks)>> _newcomers = new(
        DetectorOptions.NewcomersPerGroup * space.Options.MaxGroups
    );
    private readonly PointBlock _scratch = space.Hasher.NewBlock(1, space.Schema.Columns.Length);
    private bool _isCalibrating;

    public override IEnumerable<GroupBaseline> All => _baselines.Values;

    public int Count => _baselines.Count + _newcomers.Count;

    public long Evicted => _baselines.Evicted + _newcomers.Evicted;

    public override long PointCount => base.PointCount + _newcomers.Values.Sum(points => points.Count);

    public override long SizeInBytes =>
        base.SizeInBytes
        + _baselines.SizeInBytes
        + _newcomers.SizeInBytes
        + _newcomers.Values.Sum(points => 56 + (points.Count * (56 + (4L * _scratch.Width))));

    public static GroupedBaselines ReadAll(ModelReader reader, FeatureSpace space)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        GroupedBaselines groups = new(space) { _isCalibrating = true };
        groups._baselines.Read(reader, () => GroupBaseline.Read(reader, space));
        groups._newcomers.Read(reader, () =>
            reader.List(() => (reader.Floats(space.Hasher.Width), reader.Ticks()), Milestones.ReadyAt - 1)
        );
        return groups;
    }

    protected override void WriteBaselines(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _baselines.Write(writer, baseline => baseline.Write(writer));
        _newcomers.Write(writer, points => writer.List(points, WritePoint));

        void WritePoint((float[] Point, long Ticks) entry)
        {
            writer.Floats(entry.Point);
            writer.Integer(entry.Ticks);
        }
    }

    public override long CountIn(ulong group) =>
        _baselines.Peek(group)?.PointCount ?? _newcomers.Peek(group)?.Count ?? 0;

    protected override RecordException? LearnInBaseline(in Observation seen, bool hold, bool lenient)
    {
        RecordException? fault = Place(seen, lenient);
        if (fault is null || lenient)
        {
            long evictedBefore = Evicted;
            GroupBaseline? baseline = Add(seen.Group, _scratch.CopyPoint(0), seen.Ticks, hold);
            Notice = baseline?.Notice ?? (Evicted > evictedBefore ? Evicting : null);
        }

        return fault;
    }

    protected override void RemoveFromBaseline(in Observation seen)
    {
        if (_baselines.Peek(seen.Group) is { } baseline)
        {
            baseline.Remove(seen);
            return;
        }

        if (Place(seen, lenient: false) is { } fault)
        {
            throw fault;
        }

        float[] point = _scratch.CopyPoint(0);
        List<(float[] Point, long Ticks)> points = _newcomers.Peek(seen.Group) ?? [];
        int place = points.FindLastIndex(learned => learned.Point.AsSpan().SequenceEqual(point));
        if (place < 0)
        {
            throw RecordException.NotLearned();
        }

        points.RemoveAt(place);
    }

    protected override Verdict TestInBaseline(in Observation seen, in TestOptions options, int ownCount)
    {
        if (_baselines.Peek(seen.Group) is { } baseline)
        {
            return baseline.Test(seen, options, ownCount);
        }

        if (Place(seen, lenient: false) is { } fault)
        {
            throw fault;
        }

        return new(AnomalyStatus.WarmingUp, default, Explainer.WarmingUp(CountIn(seen.Group)));
    }

    public override BaselineSet Calibrate()
    {
        _isCalibrating = true;
        return base.Calibrate();
    }

    public override void Absorb(BaselineSet other)
    {
        var theirs = (GroupedBaselines)other;
        _baselines.Evicted += theirs._baselines.Evicted;
        _newcomers.Evicted += theirs._newcomers.Evicted;
        foreach ((ulong group, GroupBaseline baseline) in theirs._baselines.Entries)
        {
            if (_baselines.Use(group) is { } mine)
            {
                mine.Absorb(baseline);
            }
            else
            {
                Adopt(group, baseline.CountHeld());
            }
        }

        foreach ((ulong group, List<(float[] Point, long Ticks)> points) in theirs._newcomers.Entries)
        {
            foreach ((float[] point, long ticks) in points)
            {
                Add(group, point, ticks, hold: false);
            }
        }
    }

    private RecordException? Place(in Observation seen, bool lenient)
    {
        _scratch.Count = 0;
        return Space.Hasher.Place(Space.Schema, seen, _scratch, lenient);
    }

    /// <summary>Gives the group's baseline, if it has one.</summary>
    private GroupBaseline? Add(ulong group, float[] point, long ticks, bool hold)
    {
        if (_baselines.Use(group) is { } baseline)
        {
            baseline.Learn(point, ticks, hold);
            return baseline;
        }

        List<(float[] Point, long Ticks)> points = _newcomers.Use(group) ?? _newcomers.Put(group, []);
        points.Add((point, ticks));
        if (points.Count < Milestones.ReadyAt)
        {
            return null;
        }

        GroupBaseline grown = Adopt(group, new(Space));
        return _isCalibrating ? grown.Calibrate() : grown;
    }

    private GroupBaseline Adopt(ulong group, GroupBaseline baseline)
    {
        foreach ((float[] point, long ticks) in _newcomers.Peek(group) ?? [])
        {
            baseline.Learn(point, ticks);
        }

        _newcomers.Remove(group);
        return _baselines.Put(group, baseline);
    }
}
