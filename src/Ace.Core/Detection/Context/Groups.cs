using Ace.Detection.Explaining;
using Ace.Hashing;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection.Context;

/// <summary>
/// A small model for each group. Until a group has enough records to be judged it is only a list of points, kept apart, so that
/// a flood of keys that come once costs little and cannot push out the groups that matter.
/// </summary>
internal sealed class Groups(Frame frame) : Population(frame)
{
    /// <summary>The groups in their first records that are kept for each one that is judged.</summary>
    public const int NewcomersPerGroup = 8;

    private const string Evicting = "There are more groups than -MaxGroups allows, so those unseen for longest are being forgotten. EvictedGroups counts them.";

    private static readonly Section s_section = new("GRPS", Version: 1);
    private readonly RecentlyUsed<Model> _models = new(frame.Options.MaxGroups);
    private readonly RecentlyUsed<List<(float[] Point, long Ticks)>> _newcomers = new(NewcomersPerGroup * frame.Options.MaxGroups);
    private readonly PointBlock _scratch = frame.Hasher.NewBlock(1, frame.Schema.Columns.Length);
    private bool _isCalibrating;

    public override IEnumerable<Model> Models => _models.Values;

    public int Count => _models.Count + _newcomers.Count;

    public long Evicted => _models.Evicted + _newcomers.Evicted;

    public override long PointCount => base.PointCount + _newcomers.Values.Sum(points => points.Count);

    public override long SizeInBytes => base.SizeInBytes + _models.SizeInBytes + _newcomers.SizeInBytes + _newcomers.Values.Sum(points => 56 + (points.Count * (56 + (4L * _scratch.Width))));

    public static Groups ReadAll(ModelReader reader, Frame frame)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        Groups groups = new(frame) { _isCalibrating = true };
        groups._models.Read(reader, () => Model.Read(reader, frame));
        groups._newcomers.Read(reader, () => reader.List(() => (reader.Floats(frame.Hasher.Width), reader.Ticks()), Model.ReadyAt - 1));
        return groups;
    }

    protected override void WriteModels(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _models.Write(writer, model => model.Write(writer));
        _newcomers.Write(writer, points => writer.List(points, point =>
        {
            writer.Floats(point.Point);
            writer.Whole(point.Ticks);
        }));
    }

    public override long CountIn(ulong group) => _models.Peek(group)?.PointCount ?? _newcomers.Peek(group)?.Count ?? 0;

    protected override RecordException? LearnInModel(in Observation seen, bool hold, bool lenient)
    {
        RecordException? fault = Place(seen.Record, lenient);
        if (fault is null || lenient)
        {
            long evicted = Evicted;
            Notice = Add(seen.Group, _scratch.CopyPoint(0), seen.Ticks, hold)?.Notice ?? (Evicted > evicted ? Evicting : null);
        }

        return fault;
    }

    protected override void RemoveFromModel(in Observation seen)
    {
        if (_models.Peek(seen.Group) is { } model)
        {
            model.Remove(seen.Record);
            return;
        }

        float[] point = Place(seen.Record, lenient: false) is { } fault ? throw fault : _scratch.CopyPoint(0);
        List<(float[] Point, long Ticks)> points = _newcomers.Peek(seen.Group) ?? [];
        points.RemoveAt(points.FindLastIndex(learned => learned.Point.AsSpan().SequenceEqual(point)) is >= 0 and var place ? place : throw RecordException.NotLearned());
    }

    protected override Verdict TestInModel(in Observation seen, in TestOptions options, int ownCount) =>
        _models.Peek(seen.Group)?.Test(seen.Record, options, ownCount)
        ?? (Place(seen.Record, lenient: false) is { } fault ? throw fault : new(AnomalyStatus.WarmingUp, default, Explainer.WarmingUp(CountIn(seen.Group))));

    public override Population Calibrate()
    {
        _isCalibrating = true;
        return base.Calibrate();
    }

    public override void Absorb(Population other)
    {
        var theirs = (Groups)other;
        (_models.Evicted, _newcomers.Evicted) = (_models.Evicted + theirs._models.Evicted, _newcomers.Evicted + theirs._newcomers.Evicted);
        foreach ((ulong group, Model model) in theirs._models.Entries)
        {
            if (_models.Use(group) is { } mine)
            {
                mine.Absorb(model);
            }
            else
            {
                Adopt(group, model.Settle());
            }
        }

        foreach ((ulong group, List<(float[] Point, long Ticks)> points) in theirs._newcomers.Entries)
        {
            points.ForEach(point => Add(group, point.Point, point.Ticks, hold: false));
        }
    }

    private RecordException? Place(LogRecord record, bool lenient)
    {
        _scratch.Count = 0;
        return Frame.Hasher.Place(Frame.Schema, record, _scratch, lenient);
    }

    /// <summary>Gives the group's model, if it has one.</summary>
    private Model? Add(ulong group, float[] point, long ticks, bool hold)
    {
        if (_models.Use(group) is { } model)
        {
            model.Learn(point, ticks, hold);
            return model;
        }

        List<(float[] Point, long Ticks)> points = _newcomers.Use(group) ?? _newcomers.Put(group, []);
        points.Add((point, ticks));
        if (points.Count < Model.ReadyAt)
        {
            return null;
        }

        Model grown = Adopt(group, new(Frame));
        return _isCalibrating ? grown.Calibrate() : grown;
    }

    private Model Adopt(ulong group, Model model)
    {
        _newcomers.Peek(group)?.ForEach(point => model.Learn(point.Point, point.Ticks));
        _newcomers.Remove(group);
        return _models.Put(group, model);
    }
}
