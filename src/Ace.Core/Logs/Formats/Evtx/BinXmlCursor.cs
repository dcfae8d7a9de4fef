using System.Buffers.Binary;
using System.Text;

namespace Ace.Logs;

/// <summary>Reads a stretch of a chunk, and refuses to leave it. Positions count from the chunk's start.</summary>
internal ref struct BinXmlCursor(ReadOnlySpan<byte> chunk, int start, int end)
{
    private readonly ReadOnlySpan<byte> _bytes = chunk[..end];

    public int Position { get; private set; } = start;

    public readonly bool IsAtEnd => Position >= _bytes.Length;

    public static LogException Malformed(string how) => new(LogFault.MalformedLine, $"a record {how}");

    public readonly byte Peek(int ahead = 0) =>
        Position + ahead < _bytes.Length ? _bytes[Position + ahead] : throw Overrun();

    public ReadOnlySpan<byte> Take(int count)
    {
        if (count > _bytes.Length - Position)
        {
            throw Overrun();
        }

        Position += count;
        return _bytes.Slice(Position - count, count);
    }

    public byte ReadByte() => Take(1)[0];

    public ushort ReadUInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(sizeof(ushort)));

    /// <summary>An offset, a size or a count. Each has four bytes, though none can exceed a chunk.</summary>
    public int ReadExtent()
    {
        uint extent = BinaryPrimitives.ReadUInt32LittleEndian(Take(sizeof(uint)));
        return extent <= EvtxChunk.Size ? (int)extent : throw Overrun();
    }

    /// <summary>UTF-16, after the count of its characters.</summary>
    public string ReadText() => Encoding.Unicode.GetString(Take(sizeof(char) * ReadUInt16()));

    private static LogException Overrun() => Malformed("reaches beyond its end");
}
