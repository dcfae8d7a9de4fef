using System.Buffers;
using System.Text;

namespace Ace.Logs;

/// <summary>Lines that have been handed over and not yet read, as UTF-8.</summary>
internal sealed class QueuedBytes : ITextBytes
{
    private readonly ArrayBufferWriter<byte> _queue = new();
    private int _taken;

    public double ShareRead => 0;

    public long Position { get; private set; }

    public bool IsIntact => true;

    public WidthFinder? CharacterWidth { get; set; }

    public void AddLine(string line)
    {
        Encoding.UTF8.GetBytes(line, _queue);
        _queue.Write("\n"u8);
    }

    public int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, _queue.WrittenCount - _taken);
        _queue.WrittenSpan.Slice(_taken, count).CopyTo(buffer);
        Position += count;
        _taken += count;
        if (_taken == _queue.WrittenCount)
        {
            _queue.ResetWrittenCount();
            _taken = 0;
        }

        return count;
    }

    public void SkipTo(long position) => throw new NotSupportedException("Piped text has no bookmarks.");
}
