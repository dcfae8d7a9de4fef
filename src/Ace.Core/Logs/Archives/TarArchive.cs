using System.Globalization;
using System.Text;

namespace Ace.Logs;

/// <summary>
/// Finds the files of a tar archive as it comes to them, in the old, ustar, GNU and pax formats. The runtime's reader
/// does not say where a member lies, so one could not be read twice.
/// </summary>
internal sealed class TarArchive(ByteSource source, ArchiveBudget budget)
{
    private const string Format = "tar";
    private const int MaxExtensionSize = 1 << 20;

    private readonly byte[] _block = new byte[TarHeader.BlockSize];

    /// <summary>What the blocks before a header say about its member, by the names that pax uses.</summary>
    private readonly Dictionary<string, string> _extended = [];
    private long _offset;

    public IEnumerable<ArchiveMember> Members()
    {
        while (ReadHeader() is { } header)
        {
            if (header.Type is 'L' or 'K' or 'x' or 'g')
            {
                ReadExtension(header);
                continue;
            }

            budget.AddMember();
            long size = SizeOf(header);
            if (header.Type is '0' or '\0' or '7' or 'S')
            {
                yield return MemberOf(header, size);
            }

            _extended.Clear();
            Skip(size);
        }

        CheckEnd();
    }

    private static LogException Sparse() =>
        new(LogFault.UnreadableFile, "It is stored as a sparse file, which Ace does not read. Unpack it first.");

    /// <summary>Null at the block of zeros that ends the archive.</summary>
    private TarHeader? ReadHeader()
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        Take(_block);
        _offset += _block.Length;
        if (!_block.AsSpan().ContainsAnyExcept((byte)0))
        {
            return null;
        }

        TarHeader header = TarHeader.Parse(_block) ?? throw LogException.Damaged(Format);

        // The map of an old sparse file goes on in further blocks, for as long as each says so.
        for (bool hasMore = header.Type == 'S' && _block[482] != 0; hasMore; hasMore = _block[504] != 0)
        {
            Take(_block);
            _offset += _block.Length;
        }

        return header;
    }

    private long SizeOf(TarHeader header)
    {
        // Links, devices and folders have no data, whatever size they give.
        if (header.Type is >= '1' and <= '6')
        {
            return 0;
        }

        if (!_extended.TryGetValue("size", out string? text))
        {
            return header.Size;
        }

        bool isNumber = long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long size);
        return isNumber && size <= TarHeader.MaxSize ? size : throw LogException.Damaged(Format);
    }

    private ArchiveMember MemberOf(TarHeader header, long size)
    {
        long start = _offset;
        bool isSparse = header.Type == 'S' || _extended.ContainsKey("sparse");
        bool hasTime = header.Seconds > 0 && header.Seconds < DateTimeOffset.MaxValue.ToUnixTimeSeconds();
        return new(
            _extended.GetValueOrDefault("path", header.Name),
            hasTime ? DateTimeOffset.FromUnixTimeSeconds(header.Seconds) : null,
            () => isSparse ? throw Sparse() : new SliceSource(source, start, size, Format)
        );
    }

    private void ReadExtension(TarHeader header)
    {
        if (header.Size > MaxExtensionSize)
        {
            throw LogException.Damaged(Format);
        }

        byte[] data = new byte[header.Size];
        Take(data);
        Skip(header.Size);
        if (header.Type == 'L')
        {
            _extended["path"] = TarHeader.Text(data);
        }
        else if (header.Type == 'x')
        {
            ReadPaxRecords(data);
        }
    }

    /// <summary>Each is "length key=value" and a line end. The length counts all of it.</summary>
    private void ReadPaxRecords(ReadOnlySpan<byte> records)
    {
        while (records is [not 0, ..])
        {
            int space = records.IndexOf((byte)' ');
            bool hasLength = int.TryParse(records[..Math.Max(0, space)], CultureInfo.InvariantCulture, out int length);
            if (!hasLength || length < space + 2 || length > records.Length)
            {
                throw LogException.Damaged(Format);
            }

            string[] pair = Encoding.UTF8.GetString(records[(space + 1)..(length - 1)]).Split('=', 2);
            if (pair is ["path" or "size", var value])
            {
                _extended[pair[0]] = value;
            }
            else if (pair[0].StartsWith("GNU.sparse.", StringComparison.Ordinal))
            {
                _extended["sparse"] = "";
            }

            records = records[length..];
        }
    }

    /// <summary>
    /// Reads to the very end, where a compressed archive has its checksum. Only zeros should be left: anything else is
    /// a header that was wiped, or another archive joined on.
    /// </summary>
    private void CheckEnd()
    {
        byte[] rest = new byte[16 << 10];
        bool hasMoreData = false;
        while (!hasMoreData && source.Read(_offset, rest) is > 0 and int count)
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            hasMoreData = rest.AsSpan(0, count).ContainsAnyExcept((byte)0);
            _offset += count;
        }

        if (hasMoreData)
        {
            throw new LogException(
                LogFault.UnreadableFile,
                "There is more data after the end of the tar archive, and it was not read. "
                    + "It is damaged, or several are joined: tar --ignore-zeros unpacks those."
            );
        }
    }

    private void Take(Span<byte> buffer)
    {
        if (source.Fill(_offset, buffer) < buffer.Length)
        {
            throw LogException.CutOff(Format);
        }
    }

    private void Skip(long size) => _offset += (size + TarHeader.BlockSize - 1) & -TarHeader.BlockSize;
}
