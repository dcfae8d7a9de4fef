using System.Globalization;
using System.Text;

namespace Ace.Logs;

/// <summary>Finds a file's encoding from its first bytes, and knows what is not text at all.</summary>
internal static class Encodings
{
    private const string Unpack = "Unpack it first; zip, tar, gzip, bzip2, xz and zstd are read directly.";

    private static readonly Encoding[] s_marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(true, true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    private static readonly (string Magic, string What, string Advice)[] s_binaries =
    [
        ("\u0089ACE\r\n", "a saved Ace model", "Load it with Import-AceModel."),
        ("LPKSHHRH", "a systemd journal", "Export it first: journalctl --file FILE -o json."),
        ("\u00D0\u00CF\u0011\u00E0", "an Office document", "Save the sheet as CSV."),
        ("%PDF-", "a PDF", "Export its records as CSV."),
        ("7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        ("Rar!\u001A\u0007", "a RAR archive", Unpack),
        ("MSCF\0", "a cabinet archive", Unpack),
    ];

    /// <summary>The encoding with this name or code page, or null. PowerShell's own names work too.</summary>
    public static Encoding? Named(string name)
    {
        name = name.ToLowerInvariant() switch
        {
            "ansi" => $"{CultureInfo.CurrentCulture.TextInfo.ANSICodePage}",
            "oem" => $"{CultureInfo.CurrentCulture.TextInfo.OEMCodePage}",
            "default" or "utf8" or "utf8bom" or "utf8nobom" => "utf-8",
            "string" or "unknown" => "utf-16",
            "utf16" or "utf16le" => "utf-16",
            "bigendianunicode" or "utf16be" => "utf-16BE",
            "utf32" => "utf-32",
            "bigendianutf32" => "utf-32BE",
            ['c', 'p', .. var page] => page,
            _ => name,
        };
        try
        {
            if (!int.TryParse(name, CultureInfo.InvariantCulture, out int page))
            {
                return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
            }

            if (page <= 0)
            {
                return null;
            }

            return CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>A byte-order mark wins over what the user says, and that over a guess.</summary>
    /// <exception cref="LogException">The file is not text.</exception>
    public static Encoding Detect(ReadOnlySpan<byte> head, Encoding? given)
    {
        if (Packings.Of(head) != Packing.None)
        {
            throw new LogException(LogFault.BinaryFile, "It is compressed twice over. Unpack it once first.");
        }

        // Archives and event logs have their own readers, and get here only if the file was locked or replaced just now.
        if (ZipArchive.StartsOne(head) || TarHeader.HasMagic(head) || head.StartsWith("ElfFile\0"u8))
        {
            throw new LogException(LogFault.BinaryFile, "It was locked or replaced as it was opened. Try again.");
        }

        string start = Encoding.Latin1.GetString(head[..Math.Min(head.Length, 8)]);
        foreach ((string magic, string what, string advice) in s_binaries)
        {
            if (start.StartsWith(magic, StringComparison.Ordinal))
            {
                throw new LogException(LogFault.BinaryFile, $"It is {what}, not text. {advice}");
            }
        }

        foreach (Encoding encoding in s_marked)
        {
            if (head.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return given ?? Guess(head);
    }

    /// <summary>UTF-16 shows in zeros at every other byte, and a binary file in its control characters.</summary>
    private static Encoding Guess(ReadOnlySpan<byte> head)
    {
        // Nearly every log has none of the bytes that are counted below.
        if (!head.ContainsAnyInRange<byte>(0, 6) && !head.ContainsAnyInRange<byte>(14, 25))
        {
            return Encoding.UTF8;
        }

        // A crash or a truncating rotation leaves a run of zeros in a file that is otherwise text.
        int leadingZeros = Math.Max(0, head.IndexOfAnyExcept((byte)0));
        ReadOnlySpan<byte> body = head[(leadingZeros & ~1)..];
        int evenZeros = 0;
        int oddZeros = 0;
        int controls = 0;
        int nonZeros = 0;
        for (int i = 0; i < body.Length; i++)
        {
            bool isLoneZero = body[i] == 0 && (i == 0 || body[i - 1] != 0);
            evenZeros += isLoneZero && i % 2 == 0 ? 1 : 0;
            oddZeros += isLoneZero && i % 2 == 1 ? 1 : 0;
            controls += isLoneZero || body[i] is (> 0 and < 7) or (> 13 and < 26) ? 1 : 0;
            nonZeros += body[i] == 0 ? 0 : 1;
        }

        if (oddZeros > (body.Length / 16) + (8 * evenZeros))
        {
            return Encoding.Unicode;
        }

        if (evenZeros > (body.Length / 16) + (8 * oddZeros))
        {
            return Encoding.BigEndianUnicode;
        }

        if (controls <= 2 + (nonZeros / 32))
        {
            return Encoding.UTF8;
        }

        throw new LogException(
            LogFault.BinaryFile,
            "It is binary, not text. Export it as CSV or JSON, or if it is text, name its encoding with -Encoding."
        );
    }
}
