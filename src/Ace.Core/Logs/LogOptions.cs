using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What the user has said about the files. Whatever is not said is found out from each file.</summary>
internal sealed record LogOptions
{
    public LogFormat Format { get; init; }

    public Regex? Pattern { get; init; }

    public Encoding? Encoding { get; init; }

    public char? Delimiter { get; init; }

    public CultureInfo? Culture { get; init; }

    /// <summary>
    /// The fields of a twin, by name. They settle all that the other records of a file otherwise would, because a private
    /// copy promises that one record changes no other.
    /// </summary>
    public IReadOnlyDictionary<string, Field>? FixedFields { get; init; }
}

/// <summary>Far above real logs, and low enough that no file can take much memory.</summary>
internal static class LogLimits
{
    public const int RecordLength = 1 << 20;

    /// <summary>A longer line is not even skipped: the file is given up.</summary>
    public const int SkippedLength = 64 * RecordLength;

    public const int Columns = SchemaInference.MaxFields;
    public const int JsonDepth = 64;
    public const long SampleBytes = 256 << 20;
}
