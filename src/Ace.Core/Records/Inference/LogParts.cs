namespace Ace.Records;

/// <summary>A text log's record comes both whole and in parts, and a model must not judge the same text twice.</summary>
internal static class LogParts
{
    /// <summary>The records, with those that have no header given a body if others have one.</summary>
    public static IReadOnlyList<LogRecord> Aligned(IReadOnlyList<LogRecord> records, FieldRules rules)
    {
        if (rules.ReadsAsFormat1 || !records.Any(IsInParts))
        {
            return records;
        }

        Dictionary<RecordLayout, RecordLayout> widened = [];
        return [.. records.Select(record => LacksBody(record) ? WithBody(record) : record)];

        LogRecord WithBody(LogRecord record)
        {
            if (!widened.TryGetValue(record.Layout, out RecordLayout? layout))
            {
                layout = new([.. record.Layout.Names, LogFields.Body]);
                widened[record.Layout] = layout;
            }

            LogRecord copy = record.Copy();
            Span<FieldValue> values = copy.Reset(layout);
            record.Values.CopyTo(values);
            values[^1] = record.Find(LogFields.Message)!.Value;
            return copy;
        }
    }

    /// <summary>Why the field is left out, if the model takes its text from another.</summary>
    public static string? WhyLeftOut(string name, IReadOnlyList<LogRecord> records, FieldRules rules)
    {
        bool mayBeLeftOut =
            LogFields.All.Contains(name) && !rules.Selection.Names(name) && !rules.Kinds.ContainsKey(name);
        if (!mayBeLeftOut || records.FirstOrDefault(IsInParts) is not { } example)
        {
            return null;
        }

        if (rules.ReadsAsFormat1)
        {
            return name is LogFields.Message or LogFields.Time
                ? null
                : "a part of Message, which this model learned whole";
        }

        bool usesBody = rules.Considers(LogFields.Body) && example.Selection?.Includes(LogFields.Body) != false;
        return name == LogFields.Message && usesBody ? "the whole record, of which the parts are used" : null;
    }

    /// <summary>The commonest way in which the records were read, if they say.</summary>
    public static string? RecipeOf(IReadOnlyList<LogRecord> records)
    {
        string? commonest = records
            .Select(record => record.Hints?.Recipe)
            .OfType<string>()
            .GroupBy(recipe => recipe)
            .MaxBy(same => same.Key == KindHints.EachLine ? 0 : same.Count())
            ?.Key;
        return commonest == KindHints.EachLine && records.Any(IsInParts) ? null : commonest;
    }

    /// <summary>The field that judges the numbers in a text field's messages, if they have any.</summary>
    public static Field? MeasuresOf(Field text, FieldSample sample)
    {
        var measures = MessageMeasures.Learn(
            from value in sample.Values
            where value.Form == ValueForm.Text
            select ((int)(text.HashOf(value, null) >> (64 - Field.CodeBits)), value.ToString())
        );
        string reason = "how far a duration, size or amount in the text is from what is usual for its template";
        return measures is null
            ? null
            : new(text.Name + MessageMeasures.Suffix, FieldKind.Number, reason) { Measures = measures };
    }

    private static bool IsInParts(LogRecord record) => record.Hints is not null && record.Layout.HasBodyAndMessage;

    private static bool LacksBody(LogRecord record) =>
        record.Hints is not null
        && record.Layout.PositionOf(LogFields.Body) < 0
        && record.Layout.PositionOf(LogFields.Message) >= 0;
}
