using Microsoft.Win32.SafeHandles;

namespace Ace.Logs;

/// <summary>
/// Tells the zeros that end a preallocated file, and will be written over, from a hole with text after it, which a
/// crash or <c>copytruncate</c> leaves.
/// </summary>
internal sealed class UnwrittenSpace(SafeFileHandle file)
{
    private const int ChunkSize = 64 << 10;

    private long _holeEnd;
    private (long Length, DateTime Written)? _endedInZerosAt;

    /// <summary>True if something has been written after the zeros at this position.</summary>
    public bool IsHole(long position, long limit)
    {
        if (position < _holeEnd)
        {
            return true;
        }

        // The unwritten part may be gigabytes, and a followed file is asked about ten times a second.
        (long Length, DateTime Written) now = (RandomAccess.GetLength(file), File.GetLastWriteTimeUtc(file));
        if (now == _endedInZerosAt)
        {
            return false;
        }

        byte[] chunk = new byte[ChunkSize];
        while (position < limit)
        {
            int count = RandomAccess.Read(file, chunk, position);
            if (count == 0)
            {
                break;
            }

            int firstWritten = chunk.AsSpan(0, count).IndexOfAnyExcept((byte)0);
            if (firstWritten >= 0)
            {
                _holeEnd = position + firstWritten;
                return true;
            }

            position += count;
        }

        _endedInZerosAt = now;
        return false;
    }
}
