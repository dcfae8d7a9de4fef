using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Counts the values of a category, or the combinations of two. How often a new value turns up is told by how many
/// values were seen only once (the Good-Turing estimate), so a new user name is routine where a new method is not.
/// </summary>
internal sealed class CategoryCheck(int column, int? partner, int capacity) : FieldCheck(column, partner)
{
    private static readonly Section s_section = new("CCHK", Version: 1);
    private readonly CountTable _counts = new();

    // Entry k holds the records whose value was seen 2^k to 2^(k+1) - 1 times. Values that found no room are in entry
    // 0.
    private readonly Histogram _recordsByMagnitude = new(64);
    private long _unlisted;

    public override long SizeInBytes => 240 + _recordsByMagnitude.SizeInBytes + _counts.SizeInBytes;

    // The values that come first take the room.
    public override bool DependsOnOrder => true;

    /// <summary>False once there are more values than room, when a count of 0 no longer means never seen.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>The records whose value no other has, or found no room.</summary>
    public long SeenOnce => _recordsByMagnitude[0];

    public long CountOf(float code) => _counts[BitConverter.SingleToInt32Bits(code)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CountOf(PointBlock block, int point) => _counts[Key(block, point)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EndOfRun(PointBlock block, int start) =>
        Columns.EndOfRun(block.Column(Column), block.Column(Partner ?? Column), start);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Update(PointBlock block, int change)
    {
        int point = 0;
        while (point < block.Count)
        {
            int key = Key(block, point);
            long count = _counts[key];
            if (count == 0)
            {
                AddNew(key, change < 0 ? -Math.Min(_unlisted, 1) : 1);
                point++;
                continue;
            }

            int end = change < 0 ? point + 1 : EndOfRun(block, point);
            _recordsByMagnitude.Add(BitOperations.Log2((ulong)count), -count);
            count += change * (end - point);
            _recordsByMagnitude.Add(BitOperations.Log2((ulong)count), count);
            _counts[key] = count;
            point = end;
        }
    }

    public override FieldCheck Blank() => new CategoryCheck(Column, Partner, capacity);

    public override void Fade(in Fading fading)
    {
        Fading copy = fading;
        Refill(
            [.. _counts.Entries().Select(value => (value.Key, copy.Apply(value.Count, value.Key)))],
            fading.Apply(_unlisted, long.MaxValue)
        );
    }

    public override void Absorb(FieldCheck other)
    {
        var twin = (CategoryCheck)other;
        IsComplete &= twin.IsComplete;
        IEnumerable<(int Key, long Count)> commonestFirst = _counts
            .Entries()
            .Concat(twin._counts.Entries())
            .GroupBy(value => value.Key, (key, values) => (Key: key, Count: values.Sum(value => value.Count)))
            .OrderByDescending(value => value.Count)
            .ThenBy(value => value.Key);
        Refill([.. commonestFirst], _unlisted + twin._unlisted);
    }

    public override void WriteChoice(ModelWriter writer) => writer.Integers([Column, Partner ?? -1, capacity]);

    public override void WriteCounts(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Flag(IsComplete);
        writer.List(_counts.Entries().OrderBy(value => value.Key), value => writer.Integers([value.Key, value.Count]));
        writer.Integer(_unlisted);
    }

    public override void ReadCounts(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        IsComplete = reader.Flag();
        Refill(reader.List(() => (reader.Int(int.MinValue), reader.Count()), capacity), reader.Count());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long? RareRecords(PointBlock block, int point, int ownCount)
    {
        int ownMagnitude = BitOperations.Log2((ulong)(CountOf(block, point) + 1 - ownCount));
        return _recordsByMagnitude.Sum(0, ownMagnitude + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long RareRecordsWithin(long limit)
    {
        long records = 0;
        int lastMagnitude = BitOperations.Log2((ulong)limit);
        for (int magnitude = 0; magnitude <= lastMagnitude; magnitude++)
        {
            if (records + _recordsByMagnitude[magnitude] > limit)
            {
                break;
            }

            records += _recordsByMagnitude[magnitude];
        }

        return records;
    }

    private void Refill(List<(int Key, long Count)> values, long unlisted)
    {
        _counts.Clear();
        _recordsByMagnitude.Clear();
        _unlisted = unlisted;
        _recordsByMagnitude.Add(0, unlisted);
        foreach ((int key, long count) in values)
        {
            AddNew(key, count);
        }
    }

    /// <summary>Counts a value that is not listed, and lists it if there is room.</summary>
    private void AddNew(int key, long count)
    {
        if (count > 0 && _counts.Count < capacity && _counts[key] == 0)
        {
            _counts[key] = count;
            _recordsByMagnitude.Add(BitOperations.Log2((ulong)count), count);
            return;
        }

        _recordsByMagnitude.Add(0, count);
        _unlisted += count;
        if (count > 0)
        {
            IsComplete = false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Key(PointBlock block, int point)
    {
        int code = BitConverter.SingleToInt32Bits(block[Column, point]);
        return Partner is { } other
            ? (int)TextHash.Combine((uint)code, BitConverter.SingleToUInt32Bits(block[other, point]))
            : code;
    }
}
