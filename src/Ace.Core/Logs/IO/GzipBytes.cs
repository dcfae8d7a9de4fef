using System.IO.Compression;

namespace Ace.Logs;

/// <summary>Unpacks a gzip file, and tells one that is cut off, which <see cref="GZipStream"/> does not.</summary>
internal sealed class GzipBytes : IDisposable
{
    private readonly Source _source;
    private readonly GZipStream _gzip;
    private bool? _isCutShort;

    public GzipBytes(FileStream file)
    {
        _source = new(file);
        _gzip = new(_source, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> Probe => "The member before this one was whole."u8;

    public int Read(Span<byte> buffer) => _isCutShort is null ? _gzip.Read(buffer) : 0;

    /// <summary>
    /// For after the last read. One more member is fed in, and comes out right only if the last was whole.
    /// </summary>
    public bool IsCutShort() => _isCutShort ??= !UnpacksProbe();

    public void Dispose()
    {
        _gzip.Dispose();
        _source.Dispose();
    }

    private bool UnpacksProbe()
    {
        MemoryStream member = new();
        using (GZipStream packer = new(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(Probe);
        }

        member.Position = 0;
        _source.Inner = member;
        try
        {
            Span<byte> unpacked = stackalloc byte[Probe.Length + 1];
            int length = _gzip.ReadAtLeast(unpacked, unpacked.Length, throwOnEndOfStream: false);

            // After padding, as tapes and some archivers leave, nothing more is asked for.
            return member.Position == 0 || unpacked[..length].SequenceEqual(Probe);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>A stream whose source can be changed under its reader.</summary>
    private sealed class Source(Stream inner) : Stream
    {
        public Stream Inner { get; set; } = inner;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count) => Inner.Read(buffer, offset, count);

        public override void Flush() => Inner.Flush();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
