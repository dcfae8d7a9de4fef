using Ace.Common;

namespace Ace.Logs;

/// <summary>
/// Finds the files of a zip. The runtime's reader verifies no checksum, and gives nothing of a zip that is cut off.
/// </summary>
internal sealed class ZipArchive
{
    private readonly ByteSource _source;
    private readonly ArchiveBudget _budget;
    private readonly List<ZipEntry>? _directory;
    private readonly LogException? _directoryFault;

    public ZipArchive(ByteSource source, ArchiveBudget budget)
    {
        _source = source;
        _budget = budget;
        try
        {
            _directory = ZipDirectory.Read(source, budget);
            _directoryFault = _directory is null ? LogException.CutOff(ZipEntry.Format) : null;
        }
        catch (LogException fault) when (fault.Fault != LogFault.LimitExceeded)
        {
            _directoryFault = fault;
        }
    }

    /// <summary>It is an Office or OpenDocument file or a Java library, whose XML would pass for logs.</summary>
    public bool IsDocument =>
        _directory?.Exists(entry =>
            entry.Name
                is "xl/workbook.xml"
                    or "xl/workbook.bin"
                    or "word/document.xml"
                    or "ppt/presentation.xml"
                    or "META-INF/manifest.xml"
                    or "META-INF/MANIFEST.MF"
        ) == true;

    public static bool StartsOne(ReadOnlySpan<byte> head) =>
        head.StartsWith(ZipEntry.HeaderSignature) || head.StartsWith(ZipDirectory.EndSignature);

    public IEnumerable<ArchiveMember> Members()
    {
        List<string> encrypted = [];
        foreach (ZipEntry entry in Entries())
        {
            _budget.AddMember();
            ArchiveMember member = new(entry.Name, entry.Written, () => Open(entry));
            if (entry.IsFile && entry.IsEncrypted)
            {
                encrypted.Add(member.Name);
            }
            else if (entry.IsFile)
            {
                yield return member;
            }
        }

        if (encrypted.Count > 0)
        {
            throw new LogException(
                LogFault.EncryptedFile,
                $"The zip is encrypted, and Ace takes no password. Unpack it first. Not read: {Wording.Names(encrypted)}."
            );
        }

        if (_directoryFault is not null)
        {
            throw _directoryFault;
        }
    }

    private IEnumerable<ZipEntry> Entries()
    {
        if (_directory is null)
        {
            return ZipSalvage.Entries(_source, _budget.Cancellation);
        }

        _budget.Expect(_directory.Count, _directory.Sum(entry => entry.Size));
        return _source.SeeksCheaply
            ? _directory.OrderBy(entry => new ReadingOrder(entry.Name))
            : _directory.OrderBy(entry => entry.Offset);
    }

    private UnpackedSource Open(ZipEntry entry)
    {
        byte[] header = ZipDirectory.Take(_source, entry.Offset, ZipEntry.HeaderSize, ZipEntry.HeaderSignature);
        long start = entry.Offset + header.Length + ZipEntry.TailOfHeader(header);
        SliceSource packed = new(_source, start, entry.PackedSize, ZipEntry.Format);
        return new(packed, input => new ZipUnpacker(entry, input), _budget);
    }
}
