using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Anomalies that were offered for learning and are not counted yet, so that a burst of them cannot make itself normal.
/// A lone anomaly is counted 100 records later, or what is merely rare would stay an anomaly. One in a burst is counted
/// after 10,000 newer records (twice the records learned, if that is fewer) or 1,000 newer anomalies. A baseline that
/// forgets is expected to follow change, and waits for about a half-life.
/// </summary>
internal sealed class Quarantine
{
    /// <summary>
    /// With fewer records learned, an anomaly is more likely a gap in what was learned, and nothing is held.
    /// </summary>
    public const int MinLearned = 100;

    private const int ShortWait = 100;
    private const int BurstSize = 12;
    private const int LongWait = 10_000;
    private const int MaxHeld = 1_000;

    private static readonly Section s_section = new("HELD", Version: 1);
    private readonly LinkedList<Held> _recent = [];
    private readonly LinkedList<Held> _bursts = [];
    private long _clock;

    public int Count => _recent.Count + _bursts.Count;

    public long SizeInBytes => _recent.Concat(_bursts).Sum(held => 112 + (4L * held.Point.Length));

    /// <summary>Holds the point of the record that the last <see cref="Tick"/> was for.</summary>
    public void Hold(float[] point, long learned, bool forgets)
    {
        long waitInBurst = Math.Min(LongWait, forgets ? learned * 7 / 10 : 2 * learned);
        _recent.AddLast(new Held(point, _clock, waitInBurst));
        if (_recent.Count < BurstSize)
        {
            return;
        }

        for (LinkedListNode<Held>? node = _recent.Last; node is { Value.IsInBurst: false }; node = node.Previous)
        {
            node.Value.IsInBurst = true;
        }
    }

    /// <summary>Notes that more records have been offered.</summary>
    public void Tick(long records = 1) => _clock += records;

    /// <summary>The next point whose wait is over, if any.</summary>
    public float[]? Release()
    {
        while (_recent.First?.Value is { } held && _clock - held.Since >= ShortWait)
        {
            _recent.RemoveFirst();
            if (!held.IsInBurst)
            {
                return held.Point;
            }

            _bursts.AddLast(held);
        }

        if (_bursts.First?.Value is not { } oldest || (_clock - oldest.Since < oldest.WaitInBurst && Count <= MaxHeld))
        {
            return null;
        }

        _bursts.RemoveFirst();
        return oldest.Point;
    }

    public float[][] ReleaseAll()
    {
        float[][] points = [.. _bursts.Concat(_recent).Select(held => held.Point)];
        _bursts.Clear();
        _recent.Clear();
        return points;
    }

    public void Read(ModelReader reader, int width)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _clock = reader.Count();
        reader.List(() => _recent.AddLast(ReadHeld()), 2 * MaxHeld);
        reader.List(() => _bursts.AddLast(ReadHeld()), 2 * MaxHeld);

        Held ReadHeld() => new(reader.Floats(width), reader.Count(), reader.Count()) { IsInBurst = reader.Flag() };
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integer(_clock);
        writer.List(_recent, WriteHeld);
        writer.List(_bursts, WriteHeld);

        void WriteHeld(Held held)
        {
            writer.Floats(held.Point);
            writer.Integers([held.Since, held.WaitInBurst, held.IsInBurst ? 1 : 0]);
        }
    }

    public bool Remove(float[] point)
    {
        Held? match = _recent.Concat(_bursts).FirstOrDefault(held => held.Point.AsSpan().SequenceEqual(point));
        return match is not null && (_recent.Remove(match) || _bursts.Remove(match));
    }

    private sealed record Held(float[] Point, long Since, long WaitInBurst)
    {
        public bool IsInBurst { get; set; }
    }
}
