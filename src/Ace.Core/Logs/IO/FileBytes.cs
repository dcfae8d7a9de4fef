using Ace.Storage;

namespace Ace.Logs;

/// <summary>A file's bytes, unpacked if it is gzip. Others may write, rename or delete the file meanwhile.</summary>
internal sealed class FileBytes : ITextBytes, IDisposable
{
    private const int RememberedBytes = 512;

    private readonly FileStream _file;
    private readonly GzipBytes? _gzip;
    private readonly UnwrittenSpace _unwritten;
    private long _limit;
    private byte[] _lastRead = [];
    private long _unpacked;

    /// <param name="path">The file.</param>
    /// <param name="limit">Stop here even if the file has grown, so that every pass reads the same.</param>
    /// <param name="waitsForLock">Try again for a moment if another program holds the file.</param>
    public FileBytes(string path, long limit, bool waitsForLock = true)
    {
        _file = waitsForLock ? FileRetry.Read(() => Open(path)) : Open(path);
        _unwritten = new(_file.SafeFileHandle);
        _limit = limit;
        Span<byte> magic = stackalloc byte[2];
        bool isGzip = RandomAccess.Read(_file.SafeFileHandle, magic, 0) == 2 && magic is [0x1F, 0x8B];
        _gzip = isGzip ? new(_file) : null;
    }

    public double ShareRead => (double)_file.Position / Math.Max(1, Math.Min(_limit, _file.Length));

    /// <summary>The bytes read so far, after unpacking.</summary>
    public long Position => _unpacked;

    public WidthFinder? CharacterWidth { get; set; }

    public bool IsPacked => _gzip is not null;

    /// <summary>The last read came to zeros that go on to the end of the file.</summary>
    public bool EndsInZeros { get; private set; }

    public bool IsIntact => _gzip is not null || HasLastRead(_file);

    public static FileStream Open(string path)
    {
        FileStream file = new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0,
            FileOptions.SequentialScan
        );
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new LogException(
                LogFault.UnreadableFile,
                "It is a pipe or a device, which cannot be read twice. "
                    + "Save it to a file, or pipe in its lines with Get-Content."
            );
        }

        return file;
    }

    public int Read(Span<byte> buffer)
    {
        int count = _gzip?.Read(buffer) ?? ReadWritten(buffer);
        if (count > 0)
        {
            _unpacked += count;
            int forgotten = Math.Clamp(_lastRead.Length + count - RememberedBytes, 0, _lastRead.Length);
            _lastRead = [.. _lastRead.AsSpan(forgotten), .. buffer[Math.Max(0, count - RememberedBytes)..count]];
        }

        return count;
    }

    public void SkipTo(long position)
    {
        if (_gzip is null)
        {
            _file.Position = Math.Min(position, _file.Length);
            _unpacked = position;
            _lastRead = [];
            return;
        }

        byte[] passed = _unpacked < position ? new byte[64 << 10] : [];
        while (_unpacked < position)
        {
            int wanted = (int)Math.Min(passed.Length, position - _unpacked);
            if (Read(passed.AsSpan(0, wanted)) == 0)
            {
                break;
            }
        }
    }

    /// <summary>After the last read: whether the gzip data stops short.</summary>
    public bool IsCutShort() => _gzip?.IsCutShort() == true;

    /// <summary>
    /// True when the path now names another file with something in it. .NET has no file identity, so this goes by
    /// content and length.
    /// </summary>
    public bool IsReplacedAt(string path)
    {
        try
        {
            using FileStream current = Open(path);

            // The file may be growing, so its length is taken on both sides of the other's.
            long before = _file.Length;
            long length = current.Length;
            long after = _file.Length;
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

    /// <summary>
    /// Reads up to the zeros that end a preallocated file, and stays there for the text that will replace them.
    /// </summary>
    private int ReadWritten(Span<byte> buffer)
    {
        long start = _file.Position;
        buffer = buffer[..(int)Math.Clamp(_limit - start, 0, buffer.Length)];
        int count = _file.Read(buffer);
        EndsInZeros = false;
        if (count == 0 || buffer[count - 1] != 0)
        {
            return count;
        }

        int written = buffer[..count].LastIndexOfAnyExcept((byte)0) + 1;
        if (_unwritten.IsHole(start + count, _limit))
        {
            // The writer may have filled these zeros just before it wrote what follows them.
            _file.Position = start;
            return _file.Read(buffer);
        }

        written = Math.Min(count, written + ZerosInLastCharacter(buffer[..written], start + written));
        EndsInZeros = written < count;
        _file.Position = start + written;
        return written;
    }

    /// <summary>In UTF-16 and UTF-32 a character may end in zeros, and these are written.</summary>
    private int ZerosInLastCharacter(ReadOnlySpan<byte> written, long end)
    {
        int width = CharacterWidth?.Invoke(written) ?? 1;
        return (int)((width - (end % width)) % width);
    }

    private bool HasLastRead(FileStream file)
    {
        Span<byte> found = stackalloc byte[_lastRead.Length];
        return RandomAccess.Read(file.SafeFileHandle, found, _file.Position - found.Length) == found.Length
            && found.SequenceEqual(_lastRead);
    }
}
