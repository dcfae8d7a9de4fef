using System.Buffers.Binary;
using System.IO.Compression;

namespace Ace.Logs.Text;

/// <summary>A file's bytes, unpacked if it is gzip. Others may write, rename or delete the file meanwhile.</summary>
internal sealed class FileBytes : IDisposable
{
    private const int RememberedBytes = 512;

    private readonly FileStream _file;
    private readonly GZipStream? _gzip;
    private long _limit;
    private byte[] _lastRead = [];
    private long _unpacked;

    /// <param name="path">The file.</param>
    /// <param name="limit">Stop here even if the file has grown, so that every pass reads the same.</param>
    public FileBytes(string path, long limit)
    {
        _file = Open(path);
        _limit = limit;
        Span<byte> magic = stackalloc byte[2];
        _gzip = RandomAccess.Read(_file.SafeFileHandle, magic, 0) == 2 && magic is [0x1F, 0x8B] ? new(_file, CompressionMode.Decompress) : null;
    }

    public double ShareRead => (double)_file.Position / Math.Max(1, Math.Min(_limit, _file.Length));

    /// <summary>The bytes read so far, after unpacking.</summary>
    public long Position => _unpacked;

    public bool IsPacked => _gzip is not null;

    /// <summary>False once the file has been cut back or written over.</summary>
    public bool IsIntact => _gzip is not null || HasLastRead(_file);

    public static FileStream Open(string path)
    {
        FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, FileOptions.SequentialScan);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new LogException(LogFault.UnreadableFile, "It is a pipe or a device, which cannot be read twice. Save it to a file, or pipe in its lines with Get-Content.");
        }

        return file;
    }

    /// <summary>Reads what is there now; 0 means no more for now.</summary>
    public int Read(Span<byte> buffer)
    {
        int count = _gzip?.Read(buffer) ?? _file.Read(buffer[..(int)Math.Min(buffer.Length, _limit - _file.Position)]);
        if (count > 0)
        {
            _unpacked += count;
            _lastRead = [.. _lastRead.AsSpan(Math.Clamp(_lastRead.Length + count - RememberedBytes, 0, _lastRead.Length)), .. buffer[Math.Max(0, count - RememberedBytes)..count]];
        }

        return count;
    }

    /// <summary>Moves forward. Past the end there is simply nothing to read.</summary>
    public void SkipTo(long position)
    {
        if (_gzip is null)
        {
            (_file.Position, _unpacked, _lastRead) = (Math.Min(position, _file.Length), position, []);
        }

        byte[] passed = _unpacked < position ? new byte[64 << 10] : [];
        while (_unpacked < position && Read(passed.AsSpan(0, (int)Math.Min(passed.Length, position - _unpacked))) > 0)
        {
        }
    }

    /// <summary>
    /// After the last read: whether the gzip data stops short, which <see cref="GZipStream"/> does not report. A whole file
    /// ends with its unpacked size, or with a smaller one if several were joined.
    /// </summary>
    public bool IsCutShort()
    {
        Span<byte> trailer = stackalloc byte[4];
        if (_gzip is null || RandomAccess.Read(_file.SafeFileHandle, trailer, Math.Max(0, _file.Length - 4)) < 4)
        {
            return _gzip is not null;
        }

        uint stated = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
        return stated != (uint)_unpacked && (stated > _unpacked || _lastRead is not ([.., (byte)'\n'] or [.., (byte)'\n', 0]));
    }

    /// <summary>True when the path now names another file with something in it. .NET has no file identity, so this goes by content and length.</summary>
    public bool IsReplacedAt(string path)
    {
        try
        {
            using FileStream current = Open(path);
            (long before, long length, long after) = (_file.Length, current.Length, _file.Length);
            return length > 0 && (length < before || length > after || (_gzip is null && !HasLastRead(current)));
        }
        catch (Exception missing) when (missing is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public void StopHere() => _limit = _file.Position;

    public void Dispose()
    {
        _gzip?.Dispose();
        _file.Dispose();
    }

    private bool HasLastRead(FileStream file)
    {
        Span<byte> found = stackalloc byte[_lastRead.Length];
        return RandomAccess.Read(file.SafeFileHandle, found, _file.Position - found.Length) == found.Length && found.SequenceEqual(_lastRead);
    }
}
