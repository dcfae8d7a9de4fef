using System.Buffers;
using System.Text;

namespace Ace.Logs;

internal enum ContentKind
{
    /// <summary>Text, or nothing that says otherwise.</summary>
    Text,
    Empty,
    Binary,
    EventLog,
    Archive,
}

/// <summary>A file or a member with its compression taken off, and known by its first bytes.</summary>
internal sealed class OpenedContent : IDisposable
{
    private const int HeadLength = 64 << 10;

    private readonly ByteSource _stored;
    private readonly UnpackedSource? _unpacked;
    private ZipArchive? _zip;

    /// <param name="stored">The bytes, which this disposes of.</param>
    /// <param name="budget">That of the file on disk.</param>
    /// <param name="encoding">The user's, if there is one.</param>
    public OpenedContent(ByteSource stored, ArchiveBudget budget, Encoding? encoding)
    {
        _stored = stored;
        Budget = budget;
        try
        {
            Span<byte> signature = stackalloc byte[Packings.SignatureLength];
            Packing packing = Packings.Of(signature[..stored.Fill(0, signature, out _)]);
            _unpacked = packing == Packing.None ? null : new(stored, input => Packings.Open(packing, input), budget);
            Kind = Identify(encoding);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ContentKind Kind { get; }

    public ArchiveBudget Budget { get; }

    public ByteSource Bytes => _unpacked ?? _stored;

    public bool IsDocument => _zip?.IsDocument == true;

    /// <summary>What a file on disk is, or null if that cannot be told for now.</summary>
    public static ContentKind? KindOf(string path, Encoding? encoding, CancellationToken cancellation)
    {
        try
        {
            DiskSource file = new(FileBytes.Open(path));
            using OpenedContent content = new(file, new(file.Length, cancellation), encoding);
            return content.Kind;
        }
        catch (LogException fault) when (fault.Fault == LogFault.LimitExceeded)
        {
            // Only a zip is looked into this far.
            return ContentKind.Archive;
        }
        catch (Exception exception) when (LogException.From(exception) is not null)
        {
            return null;
        }
    }

    /// <inheritdoc cref="UnpackedSource.CheckAhead"/>
    public void CheckAhead() => _unpacked?.CheckAhead();

    public IEnumerable<ArchiveMember> Members() => _zip?.Members() ?? new TarArchive(Bytes, Budget).Members();

    public void Dispose()
    {
        _unpacked?.Dispose();
        _stored.Dispose();
    }

    private static bool IsText(ReadOnlySpan<byte> head, Encoding? encoding)
    {
        try
        {
            // An encoding that is given for the logs must not make text of the pictures beside them.
            Encodings.Detect(head, encoding is UnicodeEncoding or UTF32Encoding ? encoding : null);
            return true;
        }
        catch (LogException)
        {
            return false;
        }
    }

    private ContentKind Identify(Encoding? encoding)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(HeadLength);
        try
        {
            ReadOnlySpan<byte> head = buffer.AsSpan(0, Bytes.Fill(0, buffer.AsSpan(0, HeadLength), out var fault));
            if (EvtxReader.IsEvtx(head))
            {
                return ContentKind.EventLog;
            }

            if (TarHeader.Parse(head) is not null || TarHeader.HasMagic(head))
            {
                return ContentKind.Archive;
            }

            if (ZipArchive.StartsOne(head))
            {
                CheckAhead();
                _zip = new(Bytes, Budget);
                return IsDocument ? ContentKind.Binary : ContentKind.Archive;
            }

            if (head.IsEmpty)
            {
                return fault is null ? ContentKind.Empty : ContentKind.Text;
            }

            // Damage can make text look binary, and must not be passed over as such.
            return IsText(head, encoding) ? ContentKind.Text : Binary(fault);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }

        static ContentKind Binary(LogException? fault) => fault is null ? ContentKind.Binary : throw fault;
    }
}
