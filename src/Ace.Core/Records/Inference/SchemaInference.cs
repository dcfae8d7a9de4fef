using Ace.Common;

namespace Ace.Records;

/// <summary>Chooses the fields of a model from a sample of records.</summary>
internal static class SchemaInference
{
    private const string Requested = "set by -FieldKind";

    /// <param name="records">The sample, in input order.</param>
    /// <param name="rules">What the caller has said.</param>
    /// <param name="places">Where each record stood. By default they followed one another, in one group.</param>
    public static Schema Infer(
        IReadOnlyList<LogRecord> records,
        FieldRules rules,
        IReadOnlyList<SamplePlace>? places = null
    )
    {
        records = LogParts.Aligned(records, rules);
        List<FieldSample> samples = Collect(records, rules, places);
        string[] names = [.. samples.Select(sample => sample.Name)];
        HashSet<FieldSample> strays = StrayKeys.Among(samples, records.Count, rules);
        samples.RemoveAll(strays.Contains);
        ShareNotation(samples);
        samples.ForEach(sample => sample.WhyLeftOut = LogParts.WhyLeftOut(sample.Name, records, rules));
        List<string> warnings = [];
        List<Field> fields = ChooseAll(samples, rules, sample => rules.Selection.Names(sample.Name), warnings);
        if (!fields.Exists(field => field.IsUsed))
        {
            // With nothing else to judge, a run of numbers or a list of names is the data and not its label.
            warnings.Clear();
            fields = ChooseAll(samples, rules, isWanted: _ => true, warnings);
        }

        if (
            records.Count >= FieldClues.MinValues
            && samples.Count > 0
            && samples.TrueForAll(sample => sample.Values.Count == 0)
        )
        {
            warnings.Add("Every field is empty in every record.");
        }

        Field[] used = [.. fields.Where(field => field.IsUsed)];
        if (rules.JudgesIncreases && rules.GroupBy.Count == 0 && MixedCounters.Advice(records, used) is { } advice)
        {
            warnings.Add(advice);
        }

        if (rules.JudgesMeasures)
        {
            fields.AddRange(MeasureFields(used, samples, rules));
        }

        IEnumerable<Field> lagged = Enumerable
            .Range(1, rules.Shingle - 1)
            .SelectMany(lag => used.Select(field => field.Lagged(lag)));
        fields.AddRange(lagged.Take(Schema.MaxFields));
        if (used.Length * (rules.Shingle - 1) > Schema.MaxFields)
        {
            warnings.Add(
                $"The shingle is cut short: it holds at most {Wording.Count(Schema.MaxFields)} earlier values."
            );
        }

        if (strays.Count > 0)
        {
            fields.Add(new(Schema.StrayKeysName, FieldKind.Ignore, StrayKeys.Reason));
            warnings.Add(StrayKeys.Warning(strays));
        }

        if (records.Count > 0)
        {
            WarnOfUnmatchedNames(names, rules, warnings);
        }

        return new Schema(fields, rules, FixedArrayLengths(records), warnings) { Recipe = LogParts.RecipeOf(records) };
    }

    private static IEnumerable<Field> MeasureFields(Field[] used, List<FieldSample> samples, FieldRules rules) =>
        from text in used
        where text.Kind == FieldKind.Text
        let name = text.Name + MessageMeasures.Suffix
        where rules.Considers(name) && !samples.Exists(own => own.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        let measures = LogParts.MeasuresOf(text, samples.First(sample => sample.Name == text.Name))
        where measures is not null
        select measures;

    private static void WarnOfUnmatchedNames(string[] names, FieldRules rules, List<string> warnings)
    {
        foreach (string pattern in rules.Selection.Unmatched(names))
        {
            warnings.Add($"-Property '{pattern}' matches no field.");
        }

        foreach (string name in rules.Kinds.Keys.Except([.. names, .. rules.GroupBy], StringComparer.OrdinalIgnoreCase))
        {
            warnings.Add($"-FieldKind names '{name}', which is not among the fields: {Wording.Names(names)}.");
        }
    }

    /// <summary>
    /// As in a file, a field whose values prove nothing is read as the others are. A stray value among text proves
    /// nothing.
    /// </summary>
    private static void ShareNotation(List<FieldSample> samples)
    {
        Notation shared = Notation.Agreed(
            samples
                .Where(sample => sample.OwnNotation != Notation.Unknown && sample.Mostly(IsNumberOrDate))
                .Select(sample => sample.OwnNotation)
        );
        samples.ForEach(sample => sample.SharedNotation = shared);

        static bool IsNumberOrDate(FieldValue value) =>
            NumberParser.ParseBare(value.Text.Trim(), DecimalMark.Unknown, out _) != ParseOutcome.Invalid
            || TimeParser.Parse(value.Text, Notation.Unknown, out _) != ParseOutcome.Invalid;
    }

    private static List<FieldSample> Collect(
        IReadOnlyList<LogRecord> records,
        FieldRules rules,
        IReadOnlyList<SamplePlace>? places
    )
    {
        List<FieldSample> samples = [];
        Dictionary<string, FieldSample?> byName = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<RecordLayout, FieldSample?[]> byLayout = [];
        var origins = new ValueOrigin[records.Count];
        int likeTheFirst = records.Count(record => record.Layout == records[0].Layout);
        for (int position = 0; position < records.Count; position++)
        {
            LogRecord record = records[position];
            SamplePlace place = places?[position] ?? new(position, Group: 0);
            origins[position] = new(record.Notation ?? rules.Notation, record.FileNotation, place);
            if (!byLayout.TryGetValue(record.Layout, out FieldSample?[]? targets))
            {
                targets = [.. record.Layout.Names.Select(name => SampleFor(name, record))];
                byLayout[record.Layout] = targets;
            }

            for (int i = 0; i < targets.Length; i++)
            {
                targets[i]?.Add(record[i], position);
            }
        }

        return samples;

        FieldSample? SampleFor(string name, LogRecord record)
        {
            if (record.Selection?.Includes(name) == false)
            {
                return null;
            }

            if (byName.TryGetValue(name, out FieldSample? sample))
            {
                return sample;
            }

            if (samples.Count < Schema.MaxFields && rules.Considers(name))
            {
                sample = new(name, expected: record == records[0] ? likeTheFirst : 0, origins)
                {
                    Hints = record.Hints,
                    ReadsAsFormat1 = rules.ReadsAsFormat1,
                    TemplateUse = rules.TemplateUse,
                };
                samples.Add(sample);
            }

            byName[name] = sample;
            return sample;
        }
    }

    private static List<Field> ChooseAll(
        List<FieldSample> samples,
        FieldRules rules,
        Predicate<FieldSample> isWanted,
        List<string> warnings
    )
    {
        List<string>[] warningsOfEach = [.. samples.Select(_ => new List<string>())];
        Field[][] fields = Cores.Map(samples.Count, samples.FirstOrDefault()?.Values.Count ?? 0, i =>
            Choose(samples[i], rules, isWanted(samples[i]), warningsOfEach[i])
        );
        warnings.AddRange(warningsOfEach.SelectMany(own => own));
        return [.. fields.SelectMany(own => own)];
    }

    private static Field[] Choose(FieldSample sample, FieldRules rules, bool isWanted, List<string> warnings)
    {
        KindInference inference = new(sample, isWanted, rules.NumbersOnly, rules.JudgesIncreases);
        if (rules.GroupBy.Contains(sample.Name, StringComparer.OrdinalIgnoreCase))
        {
            return [inference.As(FieldKind.Ignore, "named by -GroupBy: it says what a record is compared with")];
        }

        if (sample.Name == RecordLayout.SignatureName)
        {
            return
            [
                inference.As(FieldKind.Ignore, "a signature, which only a twin of the detector that made it can read"),
            ];
        }

        if (rules.Kinds.TryGetValue(sample.Name, out FieldKind kind))
        {
            return kind == FieldKind.Time
                ? [inference.As(FieldKind.Hour, Requested), inference.As(FieldKind.Weekday, Requested)]
                : [inference.As(kind, Requested)];
        }

        if (sample.Name.Equals(rules.TimeProperty, StringComparison.OrdinalIgnoreCase))
        {
            return [inference.As(FieldKind.Time, "named by -TimeProperty")];
        }

        if (sample.WhyLeftOut is { } reason)
        {
            return [inference.As(FieldKind.Ignore, reason)];
        }

        Field field = inference.Infer();
        if (inference.Warning is { } warning)
        {
            warnings.Add(warning);
        }
        else if (!field.IsUsed && rules.Selection.Names(sample.Name))
        {
            warnings.Add($"Field '{Wording.Printable(field.Name)}' is left out: {field.Reason}.");
        }

        return [field];
    }

    /// <summary>
    /// The arrays that have one length in nine of ten records that hold them: vectors, rather than lists.
    /// </summary>
    private static Dictionary<string, int> FixedArrayLengths(IReadOnlyList<LogRecord> records)
    {
        Dictionary<string, int> lengths = new(StringComparer.OrdinalIgnoreCase);
        IEnumerable<ArrayUse> uses = records
            .GroupBy(record => record.Layout)
            .SelectMany(sharing => ArraysIn(sharing.Key, sharing.Count()));
        foreach (var array in uses.GroupBy(use => use.Name, StringComparer.OrdinalIgnoreCase))
        {
            var commonest = array.GroupBy(use => use.Length, use => use.Records).MaxBy(length => length.Sum())!;
            if (array.Key.Length == 0 || commonest.Sum() >= 0.9 * array.Sum(use => use.Records))
            {
                lengths[array.Key] = commonest.Key;
            }
        }

        return lengths;
    }

    private static IEnumerable<ArrayUse> ArraysIn(RecordLayout layout, int records)
    {
        foreach ((string name, int length) in layout.ArrayLengths())
        {
            yield return new(name, length, records);
        }
    }

    private sealed record ArrayUse(string Name, int Length, int Records);
}
