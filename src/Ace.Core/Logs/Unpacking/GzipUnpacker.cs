using System.IO.Compression;

namespace Ace.Logs;

/// <summary>Unpacks gzip, and tells data that is cut off, which <see cref="GZipStream"/> does not.</summary>
internal sealed class GzipUnpacker : Unpacker
{
    private const string Name = "gzip";

    private readonly Source _source;
    private readonly GZipStream _gzip;

    public GzipUnpacker(Stream source)
        : base(Name, source)
    {
        _source = new(Input);
        _gzip = new(_source, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> Probe => "The member before this one was whole."u8;

    protected override int Decode(Span<byte> buffer) => _gzip.Read(buffer);

    protected override LogException? FaultAtEnd() => UnpacksProbe() ? null : LogException.CutOff(Name);

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        _source.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>One more member is fed in, and comes out right only if the last was whole.</summary>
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
    private sealed class Source(Stream inner) : ForwardStream
    {
        public Stream Inner { get; set; } = inner;

        public override int Read(Span<byte> buffer) => Inner.Read(buffer);
    }
}
