using System.Text;

namespace Ace.Logs;

/// <summary>The block before each member of a tar archive. Numbers are octal text.</summary>
/// <remarks>
/// <code>
/// 0 name   124 size   136 time   148 checksum   156 type   257 "ustar"   345 the start of a long name
/// </code>
/// </remarks>
internal sealed record TarHeader(string Name, long Size, long Seconds, char Type)
{
    public const int BlockSize = 512;

    // Far beyond any file, and small enough that offsets cannot overflow.
    public const long MaxSize = 1L << 44;

    /// <summary>True even if the header is damaged. Text has no zero, so it cannot pass for one.</summary>
    public static bool HasMagic(ReadOnlySpan<byte> block) =>
        block.Length > 257 && (block[257..].StartsWith("ustar\0"u8) || block[257..].StartsWith("ustar  \0"u8));

    /// <summary>Null if the block is no header.</summary>
    public static TarHeader? Parse(ReadOnlySpan<byte> block)
    {
        if (block.Length < BlockSize || !block[..BlockSize].Contains((byte)0))
        {
            return null;
        }

        if (Number(block[148..156]) != ChecksumOf(block) || Number(block[124..136]) is not { } size)
        {
            return null;
        }

        // GNU tar has another magic, and keeps other things where the prefix would be.
        string prefix = block[257..].StartsWith("ustar\0"u8) ? Text(block[345..500]) : "";
        string name = Text(block[..100]);
        return new(prefix == "" ? name : $"{prefix}/{name}", size, Number(block[136..148]) ?? 0, (char)block[156]);
    }

    public static string Text(ReadOnlySpan<byte> field) =>
        Encoding.UTF8.GetString(field.IndexOf((byte)0) is >= 0 and int end ? field[..end] : field);

    private static long ChecksumOf(ReadOnlySpan<byte> block)
    {
        long sum = 0;
        for (int i = 0; i < BlockSize; i++)
        {
            sum += i is >= 148 and < 156 ? ' ' : block[i];
        }

        return sum;
    }

    private static long? Number(ReadOnlySpan<byte> field)
    {
        // A number too large for octal is in base 256, after a mark.
        bool isBinary = field[0] == 0x80;
        ReadOnlySpan<byte> digits = isBinary ? field[1..] : field.Trim(" \0"u8);
        if (!isBinary && digits.ContainsAnyExceptInRange((byte)'0', (byte)'7'))
        {
            return null;
        }

        long number = 0;
        foreach (byte digit in digits)
        {
            number = isBinary ? (number << 8) + digit : (number << 3) + (digit - '0');
            if (number > MaxSize)
            {
                return null;
            }
        }

        return number;
    }
}
