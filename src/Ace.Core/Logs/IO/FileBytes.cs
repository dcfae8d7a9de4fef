using Ace.Storage;

namespace Ace.Logs;

/// <summary>A file's bytes, unpacked if it is compressed. Others may write, rename or delete the file meanwhile.</summary>
internal sealed class FileBytes : LogBytes
{
    private const int RememberedBytes = 512;

    private readonly FileStream _file;
    private readonly Unpacker? _unpacker;
    private readonly UnwrittenSpace _unwritten;
    private long _limit;
    private byte[] _lastRead = [];

    /// <param name="path">The file.</param>
    /// <param name="limit">Stop here even if the file has grown, so that every pass reads the same.</param>
    /// <param name="waitsForLock">Try again for a moment if another program holds the file.</param>
    public FileBytes(string path, long limit, bool waitsForLock = true)
    {
        _file = waitsForLock ? FileRetry.Read(() => Open(path)) : Open(path);
        _unwritten = new(_file.SafeFileHandle);
        _limit = limit;
        Span<byte> head = stackalloc byte[Packings.SignatureLength];
        Packing packing = Packings.Of(head[..RandomAccess.Read(_file.SafeFileHandle, head, 0)]);
        if (packing != Packing.None)
        {
            _unpacker = Packings.Open(packing, _file);
            _unpacker.MayGrow = true;
        }
    }

    public override double ShareRead => (double)_file.Position / Math.Max(1, Math.Min(_limit, _file.Length));

    public override bool IsPacked => _unpacker is not null;

    public override bool IsIntact => IsPacked || HasLastRead(_file);

    /// <summary>The file has bytes that have not been read.</summary>
    public bool HasGrown => _file.Position < _file.Length;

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

    public override void SkipTo(long position)
    {
        if (!IsPacked)
        {
            _file.Position = Math.Min(position, _file.Length);
            Position = position;
            _lastRead = [];
            return;
        }

        byte[] passed = Position < position ? new byte[64 << 10] : [];
        while (Position < position)
        {
            int wanted = (int)Math.Min(passed.Length, position - Position);
            if (Read(passed.AsSpan(0, wanted)) == 0)
            {
                break;
            }
        }
    }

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
            return length > 0 && (length < before || length > after || (!IsPacked && !HasLastRead(current)));
        }
        catch (Exception missing) when (missing is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public void StopHere() => _limit = _file.Position;

    public override void Dispose()
    {
        _unpacker?.Dispose();
        _file.Dispose();
    }

    protected override int ReadNext(Span<byte> buffer)
    {
        if (_unpacker is not null)
        {
            return _unpacker.Read(buffer);
        }

        int count = ReadWritten(buffer);
        if (count > 0)
        {
            int forgotten = Math.Clamp(_lastRead.Length + count - RememberedBytes, 0, _lastRead.Length);
            _lastRead = [.. _lastRead.AsSpan(forgotten), .. buffer[Math.Max(0, count - RememberedBytes)..count]];
        }

        return count;
    }

    protected override void CheckEnd() => _unpacker?.Finish();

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
