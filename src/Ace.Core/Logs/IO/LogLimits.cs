using Ace.Records;

namespace Ace.Logs;

/// <summary>Far above real logs, and low enough that no file can take much memory.</summary>
internal static class LogLimits
{
    public const int RecordLength = 1 << 20;

    /// <summary>A longer line is not even skipped: the file is given up.</summary>
    public const int SkippedLength = 64 * RecordLength;

    public const int Columns = Schema.MaxFields;
    public const int JsonDepth = 64;
    public const long SampleBytes = 256 << 20;
}
