using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>
/// A log's times come out as UTC <see cref="DateTime"/> values, which have no room for an offset. It is kept beside the
/// boxed value, so that further down the pipeline the hour is still the one that the log wrote.
/// </summary>
internal static class LogTimes
{
    private static readonly ConditionalWeakTable<object, object> s_offsets = [];

    public static object Box(in FieldValue value)
    {
        object utc = value.Time.UtcDateTime;
        if (value.ClockTime.Offset != TimeSpan.Zero)
        {
            s_offsets.Add(utc, value.ClockTime.Offset);
        }

        return utc;
    }

    /// <summary>Null for a time that has no offset kept.</summary>
    public static FieldValue? Read(object boxed)
    {
        if (!s_offsets.TryGetValue(boxed, out object? offset))
        {
            return null;
        }

        return FieldValue.InUtc(new DateTimeOffset((DateTime)boxed).ToOffset((TimeSpan)offset));
    }
}
