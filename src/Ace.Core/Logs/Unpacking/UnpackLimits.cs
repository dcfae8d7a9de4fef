using Ace.Common;

namespace Ace.Logs;

/// <summary>Far above real archives, and low enough that a small file cannot take much time or memory.</summary>
internal static class UnpackLimits
{
    /// <summary>What any file may unpack to, however small it is.</summary>
    public const long FreeBytes = 256 << 20;

    /// <summary>The further bytes for each packed one. Gzip by itself cannot pass 1,032.</summary>
    public const int Ratio = 2000;

    /// <summary>A decompressor may look back 2 to this power bytes: enough for xz -9, and for zstd --long.</summary>
    public const int WindowBits = 27;

    public const int Nesting = 4;
    public const int Members = 100_000;

    private const string Advice = "If you trust it, unpack it first.";

    public static void CheckRatio(long unpacked, long packed)
    {
        if (unpacked > FreeBytes + (Ratio * packed))
        {
            throw Exceeded(
                $"It unpacks to more than the limit of {FreeBytes >> 20} MiB plus {Wording.Count(Ratio)} times its size."
            );
        }
    }

    public static void CheckMembers(long count)
    {
        if (count > Members)
        {
            throw Exceeded($"It has more than the limit of {Wording.Count(Members)} members.");
        }
    }

    public static LogException WindowTooLarge(string format) =>
        Exceeded($"The {format} data needs a window of more than the limit of {1 << (WindowBits - 20)} MiB.");

    public static LogException Exceeded(string how) => new(LogFault.LimitExceeded, $"{how} {Advice}");
}
