using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Ace.Logs;

/// <summary>The checksum of an xz block, of the kind that its stream's header names.</summary>
internal sealed class XzCheck(int kind) : IDisposable
{
    private const int Crc32Kind = 1;
    private const int Crc64Kind = 4;
    private const int Sha256Kind = 10;
    private const ulong Crc64Polynomial = 0xC96C5795D7870F42;

    private static readonly ulong[] s_crc64Table = [.. Enumerable.Range(0, 256).Select(Crc64OfByte)];

    private readonly IncrementalHash? _sha256 =
        kind == Sha256Kind ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;

    private ulong _crc;

    public int Size => kind == 0 ? 0 : 4 << ((kind - 1) / 3);

    public static bool IsKnown(int kind) => kind is 0 or Crc32Kind or Crc64Kind or Sha256Kind;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        _sha256?.AppendData(bytes);
        _crc = kind switch
        {
            Crc32Kind => Crc32.Of(bytes, (uint)_crc),
            Crc64Kind => Crc64(bytes, _crc),
            _ => 0,
        };
    }

    public bool Matches(ReadOnlySpan<byte> stored)
    {
        Span<byte> crc = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(crc, _crc);
        return _sha256 is null ? stored.SequenceEqual(crc[..Size]) : stored.SequenceEqual(_sha256.GetCurrentHash());
    }

    public void Dispose() => _sha256?.Dispose();

    private static ulong Crc64(ReadOnlySpan<byte> bytes, ulong before)
    {
        ulong[] table = s_crc64Table;
        ulong crc = ~before;
        foreach (byte next in bytes)
        {
            crc = table[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return ~crc;
    }

    private static ulong Crc64OfByte(int value)
    {
        ulong crc = (ulong)value;
        for (int bit = 0; bit < 8; bit++)
        {
            crc = (crc >> 1) ^ ((crc & 1) * Crc64Polynomial);
        }

        return crc;
    }
}
