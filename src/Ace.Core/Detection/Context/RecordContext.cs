using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>Finds each record's group, time and shingle.</summary>
internal sealed class RecordContext(DetectorOptions options, Action<string> warn)
{
    private readonly FieldRules _rules = options.ToRules();
    private readonly Shingles? _shingles = options.Shingle > 1 ? new(options) : null;

    public long SizeInBytes => _shingles?.SizeInBytes ?? 0;

    public void Read(ModelReader reader) => _shingles?.Read(reader);

    public void Write(ModelWriter writer) => _shingles?.Write(writer);

    /// <summary>Changes nothing. The result is valid until the next call.</summary>
    /// <exception cref="RecordException">The record's time cannot be read.</exception>
    public Observation Observe(LogRecord record, bool learns)
    {
        ulong group = 0;
        foreach (string name in options.GroupBy)
        {
            group = TextHash.Combine(group, TextHash.Of(KeyOf(record, name) ?? ""));
        }

        long ticks = TimeOf(record, isNeeded: learns && options.HalfLife?.Time is not null);
        LogRecord? whole = _shingles is null ? record : _shingles.Join(record, group, learns);
        return new(whole ?? record, group, ticks) { Source = record, IsShort = whole is null };
    }

    /// <summary>Notes that the record was used, so that it is in the next one's shingle.</summary>
    public void Pass(LogRecord record, ulong group, bool isLearned) => _shingles?.Push(record, group, isLearned);

    /// <summary>Puts "For Host 'web1':" before the reason.</summary>
    public Verdict Label(in Verdict verdict, LogRecord record)
    {
        if (!options.IsGrouped || verdict.Reason.Length == 0)
        {
            return verdict;
        }

        return verdict.WithReason($"For {DescribeGroup(record)}: {verdict.Reason}");
    }

    private string DescribeGroup(LogRecord record) =>
        Wording.List([.. options.GroupBy.Select(name => DescribeKey(record, name))], "and");

    private string DescribeKey(LogRecord record, string name)
    {
        string value = KeyOf(record, name) is { } key ? $"'{Wording.Printable(key)}'" : "missing";
        return $"{Wording.Printable(name)} {value}";
    }

    /// <summary>0 for a record with no time, unless its time is needed.</summary>
    private long TimeOf(LogRecord record, bool isNeeded)
    {
        if (isNeeded)
        {
            return RecordTime.Of(record, options.TimeProperty!, _rules.Notation).UtcTicks;
        }

        if (options.TimeProperty is null || record.Find(options.TimeProperty) is not { } value)
        {
            return 0;
        }

        Notation notation = record.Notation ?? _rules.Notation ?? Notation.Unknown;
        return RecordTime.Read(value, notation, out DateTimeOffset time) == ParseOutcome.Valid ? time.UtcTicks : 0;
    }

    private string? KeyOf(LogRecord record, string name)
    {
        FieldValue? own = record.Find(name);
        FieldKind? part = TimePartOf(name, isInRecord: own is not null);
        string? timeField = own is null ? options.TimeProperty : name;
        if (part is not null && timeField is not null)
        {
            return TimeKeyOf(record, timeField, part.Value);
        }

        if (own is null || own.Value.WhyUnreadable is not null)
        {
            string advice = part is null ? "" : " To take it from a timestamp, give -TimeProperty.";
            warn(
                $"-GroupBy names '{Wording.Printable(name)}', and a record has no such value. "
                    + $"Such records form one group.{advice}"
            );
        }

        if (own is not { IsMissing: false } value)
        {
            return null;
        }

        return options.ReadsAsFormat1 ? value.AsFormat1().ToString().Trim() : value.ToKey();
    }

    /// <summary>The part of a time that a name in GroupBy stands for, or null if it is a key as it is.</summary>
    private FieldKind? TimePartOf(string name, bool isInRecord)
    {
        if (
            _rules.Kinds.TryGetValue(name, out FieldKind kind)
            && kind is FieldKind.Hour or FieldKind.Weekday or FieldKind.Time
        )
        {
            return kind;
        }

        if (isInRecord)
        {
            return null;
        }

        if (name.Equals(nameof(FieldKind.Hour), StringComparison.OrdinalIgnoreCase))
        {
            return FieldKind.Hour;
        }

        return name.Equals(nameof(FieldKind.Weekday), StringComparison.OrdinalIgnoreCase) ? FieldKind.Weekday : null;
    }

    private string TimeKeyOf(LogRecord record, string timeField, FieldKind part)
    {
        DateTimeOffset time = RecordTime.Of(record, timeField, _rules.Notation);
        if (options.ReadsAsFormat1 && record.Find(timeField) is { Form: ValueForm.Time } stamp)
        {
            time = stamp.AsFormat1().ClockTime;
        }

        return part switch
        {
            FieldKind.Hour => $"{time.Hour:00}h",
            FieldKind.Weekday => $"{time.DayOfWeek}",
            _ => $"{time.DayOfWeek} {time.Hour:00}h",
        };
    }
}
