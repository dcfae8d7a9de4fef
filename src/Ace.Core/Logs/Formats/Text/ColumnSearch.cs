using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// Finds the columns of a header, one after another. What nearly every record has after its stamp is a column, and the
/// body starts where they no longer agree.
/// </summary>
internal sealed partial class ColumnSearch
{
    private const double NearlyAll = 0.9;
    private const double Most = 0.6;
    private const int MaxColumns = 12;
    private const int MaxWordsBeforeLevel = 3;
    private const int MinRecordsForBareLevel = 10;
    private const double MaxSpacesInColumn = 0.5;

    private readonly List<Step> _steps = [];
    private readonly Sample[] _samples;
    private readonly bool _hasLevelBefore;

    private ColumnSearch(Sample[] samples)
    {
        _samples = samples;
        _hasLevelBefore = ShareOf(sample => TextLayout.LevelBefore(sample.Prefix) != Level.None) >= Most;
    }

    private bool HasLevel => _hasLevelBefore || _steps.Exists(step => step.Column.HoldsLevel);

    private bool HasName => _steps.Exists(step => step.Column.Shape == ColumnShape.Name);

    private int[] Places => _steps.Count > 0 ? _steps[^1].Places : [.. _samples.Select(sample => sample.StampEnd)];

    /// <param name="place">Where the stamps are, if there are any.</param>
    /// <param name="records">The file's first records.</param>
    public static TextLayout Find(StampPlace? place, IEnumerable<string> records)
    {
        ColumnSearch search = new([.. records.Select(record => Sample.Of(record, place))]);
        while (search._steps.Count < MaxColumns && search.NextStep() is { } step)
        {
            search._steps.Add(step);
        }

        // A number or a bare word may as well be the start of the body, unless a surer column follows it.
        int sure = search._steps.FindLastIndex(step => step.IsSure) + 1;
        search._steps.RemoveRange(sure, search._steps.Count - sure);
        return new(place, [.. search._steps.Select(step => step.Column)], search.ChooseSource());
    }

    /// <summary>True if most records have each of the layout's columns, and no level that it would miss.</summary>
    public static bool Fits(TextLayout layout, IEnumerable<string> records)
    {
        ColumnSearch search = new([.. records.Select(record => Sample.Of(record, layout.Place))]);
        foreach (HeaderColumn column in layout.Columns)
        {
            if (search.Try(column.Shape, share: 0.5, column.Delimiter) is not { } step)
            {
                return false;
            }

            search._steps.Add(step);
        }

        return search.HasLevel || search.Try(ColumnShape.UpToLevel, NearlyAll) is null;
    }

    private Step? NextStep()
    {
        if (HasLevel && _steps is [.., { Column.Shape: ColumnShape.Word }])
        {
            return Try(ColumnShape.Name, NearlyAll) is { IsSetApart: true, IsDotted: true } logger ? logger : null;
        }

        Step? level = Try(ColumnShape.Level, HasLevel ? NearlyAll : Most);
        level ??= HasLevel ? null : Try(ColumnShape.Initial, NearlyAll);
        if (level is not null && !_steps.Exists(step => step.Column.HoldsLevel))
        {
            return level;
        }

        Step? other = IsHeaderClosed() ? null : NextOtherStep();
        if (other is not null || HasLevel)
        {
            return other;
        }

        return Try(ColumnShape.UpToLevel, NearlyAll) ?? TryWordBeforeLevel();
    }

    /// <summary>A bare "info" could be part of a sentence, but not in the same place in nearly every record.</summary>
    private Step? TryWordBeforeLevel()
    {
        int[] places = Places;
        bool hasLevelAhead =
            _samples.Length >= MinRecordsForBareLevel
            && Enumerable
                .Range(1, MaxWordsBeforeLevel)
                .Any(words => ShareOf((sample, i) => HasLevelAfter(words, sample.Text, places[i])) >= NearlyAll);
        return hasLevelAhead ? Try(ColumnShape.Word, NearlyAll) : null;

        static bool HasLevelAfter(int words, string text, int place)
        {
            for (int word = 0; word < words; word++)
            {
                place = Cell.At(text, place).After;
            }

            return Cell.At(text, place).LevelIn(text) != Level.None;
        }
    }

    private Step? NextOtherStep()
    {
        Step? delimited = "|\t;-,:".Select(TryDelimited).FirstOrDefault(step => step is not null);
        if ((delimited ?? Try(ColumnShape.Bracketed, Most)) is { } plain)
        {
            return plain;
        }

        // After the last delimiter comes the body.
        if (_steps is [.., { Column.Shape: ColumnShape.Delimited }])
        {
            return null;
        }

        Step? name = HasName ? null : Try(ColumnShape.Name, NearlyAll);
        Step? number = Try(ColumnShape.Number, NearlyAll);
        if (name is not null || number is not null)
        {
            return name ?? number! with { IsSure = number.IsSetApart || ComesBeforeSentence(number) };
        }

        // With no stamps it is a tool's output, whose first words are seldom a column.
        return HasLevel && !HasName && _samples[0].StampEnd > 0 && Try(ColumnShape.Word, NearlyAll) is { } word
            ? word with
            {
                IsSure = ComesBeforeSentence(word),
            }
            : null;
    }

    /// <summary>A sentence seldom has a capital in its second word, and different sentences almost never all do.</summary>
    private bool ComesBeforeSentence(Step step)
    {
        string[] next =
        [
            .. _samples.Select((sample, i) => Cell.At(sample.Text, step.Places[i]).In(sample.Text).ToString()),
        ];
        int capitalised = next.Count(word => word is [var first, ..] && char.IsUpper(first) && word.All(char.IsLetter));
        return capitalised >= NearlyAll * next.Length && next.Distinct().Count() > 1;
    }

    /// <summary>True after a name or a word and then a colon or a dash, as in <c>Cart: text</c>.</summary>
    private bool IsHeaderClosed()
    {
        int[] places = Places;
        return HasName
            && ShareOf((sample, i) => sample.Text.AsSpan(places[i]).TrimStart(' ') is [':' or '-', ' ', ..]) >= Most
            && TryDelimited('-') is null;
    }

    private Step? TryDelimited(char delimiter)
    {
        if (Try(ColumnShape.Delimited, NearlyAll, delimiter) is not { } step)
        {
            return null;
        }

        int[] places = Places;

        // A colon or a comma with a space after it is punctuation, and a column of sentences is the body.
        bool isPunctuation =
            delimiter is ':' or ','
            && ShareOf((sample, i) => sample.Text.AsSpan(places[i]).TrimStart(" ])") is [_, not (' ' or ':'), ..])
                < NearlyAll;
        bool isBody = step.Names.Average(name => name.Count(' ')) > MaxSpacesInColumn;
        return isPunctuation || isBody ? null : step;
    }

    private Step? Try(ColumnShape shape, double share, char delimiter = ' ')
    {
        HeaderColumn column = new(shape, delimiter);
        int[] places = [.. Places];
        List<string> names = [];
        int setApart = 0;
        for (int i = 0; i < places.Length; i++)
        {
            string text = _samples[i].Text;
            if (column.TryTake(text, ref places[i], out Cell name, out _))
            {
                names.Add(name.In(text).ToString());
                setApart += HeaderColumn.IsSetApart(text, places[i]) ? 1 : 0;
            }
        }

        bool fits = names.Count > 0 && names.Count >= share * places.Length;
        return fits ? new(column, places, names, IsSetApart: setApart >= NearlyAll * names.Count) : null;
    }

    private int? ChooseSource()
    {
        IEnumerable<(int Column, int Score)> after = _steps.Select(
            (step, column) => (column, ScoreAsSource(step.Names, step.Column.Shape))
        );
        IEnumerable<(int Column, int Score)> before = Enumerable
            .Range(1, 4)
            .Select(count => (-count, ScoreAsSource(NamesBefore(-count), ColumnShape.Bracketed)));
        (int best, int score) = after.Concat(before).MaxBy(candidate => candidate.Score);
        return score > 0 ? best : null;

        List<string> NamesBefore(int column) =>
            [.. _samples.Select(sample => TextLayout.CellBefore(sample.Prefix, column).In(sample.Prefix).ToString())];
    }

    /// <summary>0 for a column that is no source, such as one of threads or ids.</summary>
    private static int ScoreAsSource(List<string> names, ColumnShape shape)
    {
        if (names.Count(name => Identifier().IsMatch(name) && Levels.Of(name) == Level.None) < Most * names.Count)
        {
            return 0;
        }

        if (names.Count(name => HeaderColumn.IsDotted(name)) >= Most * names.Count)
        {
            return 3;
        }

        if (names.Count(ThreadName().IsMatch) >= Most * names.Count)
        {
            return 0;
        }

        return shape == ColumnShape.Name ? 2 : 1;
    }

    private double ShareOf(Func<Sample, bool> test) => ShareOf((sample, _) => test(sample));

    private double ShareOf(Func<Sample, int, bool> test) => _samples.Where(test).Count() / (double)_samples.Length;

    [GeneratedRegex(@"^[\p{L}_][\w.$:/`+<>\- ]*$")]
    private static partial Regex Identifier();

    [GeneratedRegex(
        @"^(main|pid|tid)\b|thread|pool|^[a-z]?[0-9]|[-#:_ ][0-9]+$|[0-9a-f]{8}",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex ThreadName();

    private sealed record Sample(string Text, string Prefix, int StampEnd)
    {
        public static Sample Of(string record, StampPlace? place)
        {
            Stamp stamp = default;
            int start = place?.Find(record.Split('\n', 2)[0], out stamp) ?? 0;
            return new(record, record[..start], start + stamp.Length);
        }
    }

    /// <summary>A column, where it ends in each record, and its text in those that have it.</summary>
    private sealed record Step(HeaderColumn Column, int[] Places, List<string> Names, bool IsSetApart)
    {
        public bool IsSure { get; init; } = true;

        public bool IsDotted => Names.Count(name => HeaderColumn.IsDotted(name)) >= NearlyAll * Names.Count;
    }
}
