using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>Names the fields that are out of range or rare, or else the ones that are unusual together.</summary>
internal sealed class GridExplainer(
    Schema schema,
    GridHasher grid,
    CountArrays counts,
    FieldEvidence evidence,
    PointSample sample,
    Vocabulary vocabulary
) : Explainer(schema)
{
    // Depths: -log2 of a share. Notable is just outside the range that reasons call usual.
    private const double WorthNaming = 3;
    private const double Notable = 5.5;
    private const double Convincing = 7.5;
    private const double Decisive = 10;
    private const int MaxCauses = 10;

    public override Explanation Explain(Subject subject)
    {
        CheckResult[] all = evidence.Examine(subject.Block, 0, counts.Total, subject.OwnCount);
        CheckResult[] singles =
        [
            .. all.Where(result => result.Check.Partner is null).OrderBy(result => result.Check.Column),
        ];
        double notable = Math.Min(Notable, Math.Log2(counts.Total / 5.0));
        CheckResult[] ranked =
        [
            .. all.Where(result => result.Depth >= notable && AddsToItsFields(result, singles))
                .OrderByDescending(result => result.Surprise >= Decisive)
                .ThenByDescending(result => result.Depth),
        ];
        bool hasOnlyWeakNumber = ranked is [{ Check: NumberCheck, Depth: < Convincing }] && singles.Length > 1;
        if (ranked.Length == 0 || (subject.IsAnomaly && hasOnlyWeakNumber))
        {
            return subject.IsAnomaly || subject.Surprise >= WorthNaming
                ? ExplainRarestCell(subject, singles)
                : Ordinary;
        }

        SortFarNumbers(subject, ranked);
        return ExplainRanked(subject, ranked);
    }

    public override IEnumerable<string> Remarks() =>
        Enumerable.Range(0, grid.Width).Select(RemarkOn).OfType<string>().Take(MaxInReason);

    /// <summary>A field that is strange by itself makes its pairs strange too, which is no news.</summary>
    private static bool AddsToItsFields(CheckResult result, CheckResult[] singles)
    {
        if (result.Check.Partner is not { } partner)
        {
            return true;
        }

        return result.Depth >= Convincing
            && IsMuchMilder(singles[result.Check.Column])
            && IsMuchMilder(singles[partner]);

        bool IsMuchMilder(CheckResult single) => single.Surprise < Decisive && single.Depth + 2 < result.Depth;
    }

    private string? RemarkOn(int column)
    {
        if (grid.Scales[column] is not { } scale || Schema.Columns[column].Measures is not null)
        {
            return null;
        }

        // A group that a category accounts for, such as the slow requests of one page, is no news.
        bool dependsOnCategory = evidence.Checks.Any(check =>
            check.Column == column && check.Partner is { } partner && grid.Scales[partner] is null
        );
        return dependsOnCategory ? null : FarGroups.Describe(Schema.Columns[column], scale, sample.Column(column));
    }

    private Explanation ExplainRanked(Subject subject, CheckResult[] ranked)
    {
        List<string> clauses = [];
        List<Cause> causes = [];
        HashSet<int> named = [];
        foreach (CheckResult result in ranked)
        {
            // Among many fields some are always a little off, so the rest must measure up to the first.
            bool measuresUp = result.Surprise >= Decisive || result.Depth >= 0.6 * ranked[0].Depth;
            if (measuresUp && causes.Count < MaxCauses && named.Add(result.Check.Column))
            {
                string clause = result.Check.Partner is { } partner
                    ? DescribePair(subject, result.Check, partner, causes, named)
                    : Describe(subject, result.Check.Column, causes);
                clauses.Add(clause);
            }
        }

        string more = clauses.Count > MaxInReason ? $"; and {clauses.Count - MaxInReason} more" : "";
        return new(string.Join("; ", clauses.Take(MaxInReason)) + more, causes);
    }

    /// <summary>
    /// Far out, a depth is the guess of a fitted tail, and one field's cannot be set against another's. So the numbers
    /// that are each enough for an alarm trade places, to come in order of how many usual ranges they are off.
    /// </summary>
    private void SortFarNumbers(Subject subject, CheckResult[] ranked)
    {
        int[] places =
        [
            .. Enumerable
                .Range(0, ranked.Length)
                .Where(place => ranked[place] is { Surprise: >= Decisive, Check: NumberCheck { Partner: null } }),
        ];
        CheckResult[] sorted =
        [
            .. places.Select(place => ranked[place]).OrderByDescending(result => RangesOff((NumberCheck)result.Check)),
        ];
        for (int i = 0; i < places.Length; i++)
        {
            ranked[places[i]] = sorted[i];
        }

        double RangesOff(NumberCheck check)
        {
            float value = subject.Block[check.Column, 0];
            if (sample.MiddleOf(check.Column) is not (var low, var high) || value == PointBlock.Missing)
            {
                return 0;
            }

            return Math.Max(low - value, value - high) / Math.Max(high - low, check.Step);
        }
    }

    private Explanation ExplainRarestCell(Subject subject, CheckResult[] singles)
    {
        int rarest = Enumerable
            .Range(0, counts.TableCount)
            .MinBy(table => (counts[table, subject.Block.Table(table)[0]], grid.ColumnsOf(table).Length));
        int[] columns =
        [
            .. grid.ColumnsOf(rarest)
                .OrderByDescending(column => singles[column].Depth)
                .Where((column, place) => place == 0 || singles[column].Depth >= 0.5)
                .Take(MaxInReason + 1),
        ];
        List<Cause> causes = [];
        string[] clauses = [.. columns.Select(column => Describe(subject, column, causes))];
        if (columns.Length > 1)
        {
            string together = Wording.List([.. columns.Select(column => NameAndValue(subject, column))], "and");
            return new($"Unusual together: {together}", causes);
        }

        bool isNumberInRange = singles[columns[0]] is { Check: NumberCheck, Depth: < Notable };
        return new(
            isNumberInRange ? $"{NameAndValue(subject, columns[0])}, where few records lie" : clauses[0],
            causes
        );
    }

    /// <summary>Gives the clause for one field, and adds its cause.</summary>
    private string Describe(Subject subject, int column, List<Cause> causes) =>
        evidence.Checks[column] is CategoryCheck category
            ? DescribeCategory(subject, column, category, causes)
            : DescribeNumber(subject, column, causes);

    private string DescribeNumber(Subject subject, int column, List<Cause> causes)
    {
        if (StrangeMeasure(subject, column) is (var written, var usual))
        {
            causes.Add(new(Schema.Columns[column].SourceName, written, usual));
            return $"{NameAndValue(subject, column)}, usually {usual} in such a message";
        }
        if (UsualRange(column) is not (var low, var high))
        {
            causes.Add(CauseOf(subject, column, "missing"));
            return $"{NameAndValue(subject, column)}, usually missing";
        }

        string typical = RangeText(Schema.Columns[column], low, high);
        causes.Add(CauseOf(subject, column, typical));
        double value = subject.Block.Row[column];
        bool isClose = Math.Min(Math.Abs(value - low), Math.Abs(value - high)) < 1e-4 * Math.Abs(high);
        return $"{NameAndValue(subject, column, IsLarge(high), inFull: isClose)}, usually {typical}";
    }

    private string DescribeCategory(Subject subject, int column, CategoryCheck category, List<Cause> causes)
    {
        Field field = Schema.Columns[column];
        long count = category.CountOf(subject.Block, 0);
        string frequency =
            count == 0 && !category.IsComplete ? "is not among the common values" : Frequency(count, counts.Total);
        string? typical = UsualValues(column, subject.Block[column, 0]);
        string others = field.IsFreeText ? "other kinds of text" : "other values";
        causes.Add(CauseOf(subject, column, typical ?? others));

        bool isMissing = double.IsNaN(subject.Block.Row[column]);
        if (field is { Kind: FieldKind.Text, Name: RecordLayout.BareName } && !isMissing && category.IsComplete)
        {
            return $"A kind of line {frequency}";
        }

        string comma = isMissing ? "," : "";
        string usually = typical is null ? "" : $", usually {typical}";
        return $"{NameAndValue(subject, column)}{comma} {frequency}{usually}";
    }

    private string DescribePair(Subject subject, FieldCheck check, int partner, List<Cause> causes, HashSet<int> named)
    {
        int column = check.Column;
        string given = NameAndValue(subject, partner);
        string clause;
        if (
            check is NumberCheck { Trend: { } trend }
            && trend.Predict(subject.Block[partner, 0]) is (var centre, var spread)
        )
        {
            NumberScale scale = grid.Scales[column]!.Value;
            double middle = scale.Restore(centre);
            string range = RangeAround(column, middle, reach: 1.5 * spread * scale.Spread);
            causes.Add(CauseOf(subject, column, $"{range} with {given}"));
            clause = $"{NameAndValue(subject, column, IsLarge(middle))} with {given}, where it is usually {range}";
        }
        else
        {
            Describe(subject, column, causes);
            long count = ((CategoryCheck)check).CountOf(subject.Block, 0);
            clause = $"{NameAndValue(subject, column)} with {given} {Frequency(count, counts.Total)}";
        }

        if (named.Add(partner))
        {
            Describe(subject, partner, causes);
        }

        return clause;
    }

    /// <summary>The range around a prediction, cut to what is usual for the field as a whole.</summary>
    private string RangeAround(int column, double middle, double reach)
    {
        (double usualLow, double usualHigh) = UsualRange(column) ?? (double.MinValue, double.MaxValue);
        double low = Math.Max(middle - reach, Math.Min(usualLow, middle));
        double high = Math.Min(middle + reach, Math.Max(usualHigh, middle));
        return RangeText(Schema.Columns[column], low, high);
    }

    private (double Low, double High)? UsualRange(int column)
    {
        if (sample.MiddleOf(column) is (var low, var high) && grid.Scales[column] is { } scale)
        {
            return (scale.Restore(low), scale.Restore(high));
        }

        return null;
    }

    /// <summary>The few values that most records have, or null if there are no such few.</summary>
    private string? UsualValues(int column, float ownCode)
    {
        var check = (CategoryCheck)evidence.Checks[column];
        Field field = Schema.Columns[column];
        List<string> labels = [];
        long covered = 0;
        IEnumerable<Word> commonest = vocabulary[column]
            .Select(word => word with { Label = Quote(field, word.Label) })
            .Append(new(PointBlock.Missing, "missing"))
            .Where(word => word.Code != ownCode)
            .OrderByDescending(word => check.CountOf(word.Code))
            .Take(4);
        foreach ((float code, string label) in commonest)
        {
            if (covered < 0.95 * counts.Total && check.CountOf(code) * FieldCheck.CommonOneIn >= counts.Total)
            {
                covered += check.CountOf(code);
                labels.Add(label);
            }
        }

        return covered >= 0.75 * counts.Total ? Wording.List(labels, "or") : null;
    }
}
