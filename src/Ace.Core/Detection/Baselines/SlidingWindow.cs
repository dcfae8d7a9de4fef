using System.Diagnostics;
using Ace.Common;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Keeps the last points, and takes each out of the counts as it leaves: the counts are exactly those of the window.
/// </summary>
internal sealed class SlidingWindow(int size, long seed) : Forgetting
{
    private static readonly Section s_section = new("WNDW", Version: 1);
    private List<float[]> _ring = [];
    private int _oldest;

    public override long SizeInBytes => _ring.Count == 0 ? 0 : _ring.Count * (32 + (4L * _ring[0].Length));

    public override void OnCounted(LearnedCounts learned, PointBlock block)
    {
        if (_ring.Count < size)
        {
            _ring.Add(block.CopyPoint(0));
            return;
        }

        float[] slot = _ring[_oldest];
        for (int column = 0; column < slot.Length; column++)
        {
            (slot[column], block[column, 0]) = (block[column, 0], slot[column]);
        }

        _oldest = (_oldest + 1) % size;
        learned.Hasher.Hash(block, Kernels.Best);
        learned.Subtract(block);
    }

    // One point at random from each equal stretch: every k-th would fall in step with data that repeats.
    public override void Resample(LearnedCounts learned, PointBlock scratch)
    {
        learned.Sample.Thin(0, 0);
        long count = Math.Min(_ring.Count, learned.Sample.Capacity);
        for (int i = 0; i < count; i++)
        {
            long first = i * (long)_ring.Count / count;
            long end = (i + 1L) * _ring.Count / count;
            scratch.Append(At(first + SeededRandom.At(seed, learned.Changes + i, end - first)));
            learned.Sample.Offer(scratch, i, i);
            scratch.Count = 0;
        }
    }

    public override void Align(LearnedCounts learned, Forgetting other, LearnedCounts otherLearned) =>
        throw new UnreachableException("Windows are refused before they are merged.");

    public override void Read(ModelReader reader, int width)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _ring = reader.List(() => reader.Floats(width), size);
    }

    public override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.List(Enumerable.Range(0, _ring.Count), age => writer.Floats(At(age)));
    }

    private float[] At(long place) => _ring[(int)((_oldest + place) % _ring.Count)];
}
