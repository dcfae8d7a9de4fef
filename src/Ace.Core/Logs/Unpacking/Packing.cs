using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>How a single file is compressed.</summary>
internal enum Packing
{
    None,
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

/// <summary>Knows each packing by its first bytes.</summary>
internal static partial class Packings
{
    public const int SignatureLength = 10;

    /// <summary>A pattern for the extensions that packing adds to a name.</summary>
    public const string Extension = @"\.(?:gz|bz2|xz|zst|zstd)";

    public static Packing Of(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x1F, 0x8B, ..] => Packing.Gzip,
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => Packing.Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Packing.Zstd,

            // A frame to be skipped, with which pzstd starts.
            [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Packing.Zstd,

            // Text may start with "BZh1" too, so a block or the end must follow.
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', .. var rest]
                when rest.StartsWith("1AY&SY"u8) || rest is [0x17, 0x72, 0x45, 0x38, ..] => Packing.Bzip2,
            _ => Packing.None,
        };

    /// <summary>A library is loaded only when its unpacker is first read.</summary>
    public static Unpacker Open(Packing packing, Stream source) =>
        packing switch
        {
            Packing.Gzip => new GzipUnpacker(source),
            Packing.Bzip2 => new Bzip2Unpacker(source),
            Packing.Xz => new XzUnpacker(source),
            Packing.Zstd => new ZstdUnpacker(source),
            _ => throw new ArgumentOutOfRangeException(nameof(packing)),
        };

    /// <summary>The name that the file had before it was packed.</summary>
    public static string WithoutExtension(string path) => LastExtension().Replace(path, "");

    [GeneratedRegex(Extension + "$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LastExtension();
}
