using Ace.Common;
using Ace.Records;

namespace Ace.Similarity;

/// <summary>Turns records into sets, and into items.</summary>
internal static class RecordSets
{
    /// <summary>
    /// A set for each record. Where the records have lists, those are the sets, and the other fields only name them.
    /// Otherwise it is the shingles of every field but times, counters and ids. Fields that the user asked for are all
    /// used.
    /// </summary>
    public static (ulong[][] Sets, string[] Fields) Of(
        LogRecord[] records,
        FieldSelection selection,
        SketchOptions options,
        ParallelOptions parallel
    )
    {
        HashSet<string> lists = ListFields(records, selection);
        bool infersFields = !selection.HasIncludes && lists.Count == 0;
        HashSet<string> unwanted = new(
            infersFields ? Incidental(records, selection, options.Seed) : [],
            StringComparer.OrdinalIgnoreCase
        );
        Dictionary<RecordLayout, Part?[]> plans = records
            .Select(record => record.Layout)
            .Distinct()
            .ToDictionary(layout => layout, layout => layout.Names.Select(PartOf).ToArray());
        ulong[][] sets = new ulong[records.Length][];
        Parallel.For(
            0,
            records.Length,
            parallel,
            () => new ItemSet(options),
            (place, _, set) =>
            {
                sets[place] = Fill(set, records[place], plans[records[place].Layout]);
                return set;
            },
            _ => { }
        );
        IEnumerable<string> fields = plans.Values.SelectMany(parts => parts).OfType<Part>().Select(part => part.Field);
        return (sets, [.. fields.Distinct(StringComparer.OrdinalIgnoreCase)]);

        Part? PartOf(string name)
        {
            if (!selection.Includes(name) || unwanted.Contains(name))
            {
                return null;
            }

            string field = FieldOf(name);
            bool isList = lists.Contains(field);
            return isList || selection.HasIncludes || lists.Count == 0 ? new(field, TextHash.Of(field), isList) : null;
        }
    }

    /// <summary>
    /// What a record adds to a set of records: the members of its one list, its one value, or else all its fields as
    /// one item.
    /// </summary>
    public static IEnumerable<string> ItemsOf(LogRecord record, Func<string, bool> includes)
    {
        (string Name, FieldValue Value)[] fields =
        [
            .. record
                .Layout.Names.Select((name, i) => (Name: name, Value: record[i]))
                .Where(field => includes(field.Name) && field.Value.WhyUnreadable is null),
        ];
        if (fields.Select(field => FieldOf(field.Name)).Distinct().Count() == 1)
        {
            return fields.SelectMany(field => Members(field.Value));
        }

        IEnumerable<string> lines = fields
            .Where(field => Spelled(field.Value).Length > 0)
            .OrderBy(field => field.Name, StringComparer.OrdinalIgnoreCase)
            .Select(field => $"{field.Name.ToUpperInvariant()}={Spelled(field.Value)}");
        return [string.Join('\n', lines)];
    }

    /// <summary>The first value that is a sketch's text, if any.</summary>
    public static string? SketchIn(LogRecord record, FieldSelection selection)
    {
        for (int i = 0; i < record.Width; i++)
        {
            if (OddSketch.LooksLike(record[i].Text) && selection.Includes(record.Layout.Names[i]))
            {
                return record[i].ToString();
            }
        }

        return null;
    }

    /// <summary>The chosen fields that are arrays, or that hold a set in some record.</summary>
    private static HashSet<string> ListFields(LogRecord[] records, FieldSelection selection)
    {
        HashSet<string> lists = new(StringComparer.OrdinalIgnoreCase);
        foreach (IGrouping<RecordLayout, LogRecord> alike in records.GroupBy(record => record.Layout))
        {
            lists.UnionWith(
                alike.Key.Names.Where((name, i) => selection.Includes(name) && IsList(name, i)).Select(FieldOf)
            );

            bool IsList(string name, int i) =>
                RecordLayout.ArrayOf(name) is not null || alike.Any(record => record[i].Form == ValueForm.Set);
        }

        return lists;
    }

    private static string FieldOf(string name) =>
        (RecordLayout.ArrayOf(name) ?? name) is { Length: > 0 } field ? field : RecordLayout.BareName;

    private static string[] Members(FieldValue value) => value.ToObject() as string[] ?? [Spelled(value)];

    // The usual text of a time or a duration is rounded, and would make different ones equal.
    private static string Spelled(FieldValue value) =>
        value.Form switch
        {
            ValueForm.Time => FormattableString.Invariant($"{value.Time.UtcDateTime:O}"),
            ValueForm.Duration => FormattableString.Invariant($"{value.Number}s"),
            ValueForm.Unreadable => "",
            _ => value.ToString().Trim(),
        };

    /// <summary>
    /// A name or an address that only one record has is what tells it from the others, so of such fields only numbers
    /// and GUIDs go.
    /// </summary>
    private static string[] Incidental(LogRecord[] records, FieldSelection selection, long seed)
    {
        IReadOnlyList<LogRecord> sample = new RecordList(records).Sample(1024, seed);
        IReadOnlyList<Field> fields = SchemaInference.Infer(sample, FieldRules.Inferring(selection)).Fields;
        string[] incidental =
        [
            .. fields
                .Where(field =>
                    field.Kind == FieldKind.Time
                    || IsSerial(field)
                    || sample[0].Hints?.KindOf(field.Name) == FieldKind.Ignore
                )
                .Select(field => field.Name),
        ];
        return incidental.Length == fields.Count ? [] : incidental;

        bool IsSerial(Field field)
        {
            FieldValue[] values =
            [
                .. sample.Select(record => record.Find(field.Name) ?? default).Where(value => !value.IsMissing),
            ];
            if (field.IsUsed && !(FieldClues.IsNamedLikeRowNumber(field.Name) && AreAllDifferent(values)))
            {
                return false;
            }

            return Array.TrueForAll(values, value => IsNumber(value) || FieldClues.IsGuid(value));
        }
    }

    private static bool AreAllDifferent(FieldValue[] values) =>
        values.DistinctBy(value => value.ToString()).Count() == values.Length;

    private static bool IsNumber(FieldValue value) =>
        value.Form == ValueForm.Number || NumberParser.TryParsePlain(value.Text, out _);

    // A number is one item, since its sign is no part of a word.
    private static ulong[] Fill(ItemSet set, LogRecord record, Part?[] parts)
    {
        for (int i = 0; i < parts.Length; i++)
        {
            if (parts[i] is not { } part)
            {
                continue;
            }

            set.Field = part.Salt;
            if (part.IsList || IsNumber(record[i]))
            {
                foreach (string member in Members(record[i]))
                {
                    set.Add(member);
                }
            }
            else
            {
                set.AddText(Spelled(record[i]));
            }
        }

        return set.Take();
    }

    private sealed record Part(string Field, ulong Salt, bool IsList);
}
