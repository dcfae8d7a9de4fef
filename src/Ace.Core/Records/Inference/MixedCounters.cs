namespace Ace.Records;

/// <summary>
/// Notices a counter that several hosts report in one stream. Mixed, its values seem to jump, and soon leave their
/// range.
/// </summary>
internal static class MixedCounters
{
    private const int MinRecords = 64;
    private const int MaxRecords = 512;
    private const int MinRisesPerKey = 8;

    /// <summary>Advice to group by the field that tells the sources apart, or null.</summary>
    public static string? Advice(IReadOnlyList<LogRecord> records, IReadOnlyList<Field> fields)
    {
        if (records.Count < MinRecords)
        {
            return null;
        }

        foreach (Field number in fields)
        {
            if (
                number is not { Kind: FieldKind.Number, IsRunningTotal: false, IsCount: false }
                || !OftenFalls(records, number)
            )
            {
                continue;
            }

            foreach (Field key in fields)
            {
                if (key.Kind == FieldKind.Category && RisesWithin(records, number, key))
                {
                    return $"Field '{number}' is a counter for each value of '{key}', "
                        + $"and will give false alarms while they are mixed. Add -GroupBy '{key}'.";
                }
            }
        }

        return null;
    }

    private static double ValueIn(LogRecord record, Field number)
    {
        number.Encode(record.Find(number.Name) ?? default, record.Notation, out double value);
        return value;
    }

    private static bool OftenFalls(IReadOnlyList<LogRecord> records, Field number)
    {
        int falls = 0;
        for (int i = 1; i < MinRecords; i++)
        {
            falls += ValueIn(records[i], number) < ValueIn(records[i - 1], number) ? 1 : 0;
        }

        return falls >= 4;
    }

    private static bool RisesWithin(IReadOnlyList<LogRecord> records, Field number, Field key)
    {
        Dictionary<ulong, double> lastByKey = [];
        int rises = 0;
        int resets = 0;
        foreach (LogRecord record in records.Take(MaxRecords))
        {
            double value = ValueIn(record, number);
            if (double.IsNaN(value))
            {
                continue;
            }

            ulong source = key.HashOf(record.Find(key.Name) ?? default, record.Notation);
            double last = lastByKey.GetValueOrDefault(source, double.NaN);
            rises += value > last ? 1 : 0;
            resets += value < last ? 1 : 0;
            if (resets > 2 + (rises / 100))
            {
                return false;
            }

            lastByKey[source] = value;
        }

        return rises >= MinRisesPerKey * lastByKey.Count;
    }
}
