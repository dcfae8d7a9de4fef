using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

/// <summary>How soon a learned record counts for half: after a number of newer records, or after a time.</summary>
public sealed record HalfLife
{
    private const double MinRecords = 20;

    private HalfLife(double? records, TimeSpan? time)
    {
        Records = records;
        Time = time;
    }

    /// <summary>The number of records, unless it is a time.</summary>
    public double? Records { get; }

    /// <summary>The time, as the records' own timestamps tell it, unless it is a number of records.</summary>
    public TimeSpan? Time { get; }

    /// <summary>In records, or in ticks.</summary>
    internal double Length => Records ?? Time!.Value.Ticks;

    /// <summary>A half-life of at least 20 records.</summary>
    /// <exception cref="ArgumentException">It is shorter.</exception>
    public static HalfLife Of(double records)
    {
        if (records is not (>= MinRecords and < 1e15))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"HalfLife must be {MinRecords} records or more, not {records}. ")
                    + "For a time, give its unit, as in 6h or 7d."
            );
        }

        return new(records, null);
    }

    /// <summary>A half-life of at least a millisecond.</summary>
    /// <exception cref="ArgumentException">It is shorter.</exception>
    public static HalfLife Of(TimeSpan time)
    {
        if (time < TimeSpan.FromMilliseconds(1))
        {
            throw new ArgumentException($"HalfLife must be a millisecond or more, not {time}.");
        }

        return new(null, time);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Records is { } records ? $"{Wording.Number(records, grouped: true)} records" : Time!.Value.ToString();

    internal static HalfLife Read(ModelReader reader) =>
        reader.Flag() ? Of(reader.Real()) : Of(TimeSpan.FromTicks(reader.Integer()));

    internal void Write(ModelWriter writer)
    {
        if (writer.Flag(Records is not null))
        {
            writer.Real(Records!.Value);
        }
        else
        {
            writer.Integer(Time!.Value.Ticks);
        }
    }

    /// <exception cref="ArgumentException">It is a time, and no field is named to tell it.</exception>
    internal void CheckAgainst(string? timeProperty)
    {
        if (Time is not null && timeProperty is null)
        {
            throw new ArgumentException(
                "A HalfLife in time needs TimeProperty, the field that holds each record's time."
            );
        }
    }
}
