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
        CheckResult[] all = [.. evidence.Examine(subject.Block, 0, counts.Total, subject.OwnCount)];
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
        if (
            ranked.Length == 0
            || (subject.IsAnomaly && ranked is [{ Check: NumberCheck, Depth: < Convincing }] && singles.Length > 1)
        )
        {
            return subject.IsAnomaly || subject.Surprise >= WorthNaming
                ? ExplainRarestCell(subject, singles)
                : Ordinary;
        }

        SortFarNumbers(subject, ranked);

        // Among many fields some are always a little off, so the rest must measure up to the first.
        List<string> clauses = [];
        List<Cause> causes = [];
        HashSet<int> named = [];
        foreach (
            CheckResult result in ranked.Where(result =>
                result.Surprise >= Decisive || result.Depth >= 0.6 * ranked[0].Depth
            )
        )
        {
            if (causes.Count < MaxCauses && named.Add(result.Check.Column))
            {
                clauses.Add(
                    result.Check.Partner is { } partner
                        ? DescribePair(subject, result.Check, partner, causes, named)
                        : Describe(subject, result.Check.Column, causes)
                );
            }
        }

        return new(
            string.Join("; ", clauses.Take(MaxInReason))
                + (clauses.Count > MaxInReason ? $"; and {clauses.Count - MaxInReason} more" : ""),
            causes
        );
    }

    // A group that a category accounts for, such as the slow requests of one page, is no news.
    public override IEnumerable<string> Remarks() =>
        Enumerable
            .Range(0, grid.Width)
            .Where(column =>
                grid.Scales[column] is not null
                && !evidence.Checks.Any(check =>
                    check.Column == column && check.Partner is { } partner && grid.Scales[partner] is null
                )
            )
            .Select(column =>
                FarGroups.Describe(Schema.Columns[column], grid.Scales[column]!.Value, sample.Column(column))
            )
            .OfType<string>()
            .Take(MaxInReason);

    /// <summary>A field that is strange by itself makes its pairs strange too, which is no news.</summary>
    private static bool AddsToItsFields(CheckResult result, CheckResult[] singles) =>
        result.Check.Partner is not { } partner
        || (
            result.Depth >= Convincing
            && new[] { singles[result.Check.Column], singles[partner] }.All(single =>
                single.Surprise < Decisive && single.Depth + 2 < result.Depth
            )
        );

    /// <summary>
    /// Far out, a depth is the guess of a fitted tail, and one field's cannot be set against another's. So the numbers that are
    /// each enough for an alarm trade places, to come in order of how many usual ranges they are off.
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

        double RangesOff(NumberCheck check) =>
            (subject.Block[check.Column, 0], sample.MiddleOf(check.Column))
                is (not PointBlock.Missing and var value, (var low, var high))
                ? Math.Max(low - value, value - high) / Math.Max(high - low, check.Step)
                : 0;
    }

    private Explanation ExplainRarestCell(Subject subject, CheckResult[] singles)
    {
        int rarest = Enumerable
            .Range(0, counts.TableCount)
            .MinBy(table => (counts[table, subject.Block.Table(table)[0]], grid.ColumnsOf(table).Count()));
        int[] columns =
        [
            .. grid.ColumnsOf(rarest)
                .OrderByDescending(column => singles[column].Depth)
                .Where((column, place) => place == 0 || singles[column].Depth >= 0.5)
                .Take(MaxInReason + 1),
        ];
        List<Cause> causes = [];
        string[] clauses = [.. columns.Select(column => Describe(subject, column, causes))];
        return new(
            columns.Length > 1
                    ? $"Unusual together: {Wording.List([.. columns.Select(column => NameAndValue(subject, column))], "and")}"
                : singles[columns[0]].Check is NumberCheck && singles[columns[0]].Depth < Notable
                    ? $"{NameAndValue(subject, columns[0])}, where few records lie"
                : clauses[0],
            causes
        );
    }

    private string Describe(Subject subject, int column, List<Cause> causes)
    {
        Field field = Schema.Columns[column];
        if (evidence.Checks[column] is not CategoryCheck category)
        {
            (double Low, double High)? usual = UsualRange(column);
            causes.Add(
                CauseOf(subject, column, usual is (var low, var high) ? RangeText(field, low, high) : "missing")
            );
            bool isClose =
                usual is (var from, var to)
                && Math.Min(Math.Abs(subject.Block.Row[column] - from), Math.Abs(subject.Block.Row[column] - to))
                    < 1e-4 * Math.Abs(to);
            return $"{NameAndValue(subject, column, IsLarge(usual?.High ?? 0), inFull: isClose)}, usually {causes[^1].Typical}";
        }

        long count = category.CountOf(subject.Block, 0);
        string frequency =
            count == 0 && !category.IsComplete ? "is not among the common values" : Frequency(count, counts.Total);
        string? typical = UsualValues(column, subject.Block[column, 0]);
        causes.Add(CauseOf(subject, column, typical ?? (field.IsFreeText ? "other kinds of text" : "other values")));
        return
            field is { Kind: FieldKind.Text, Name: RecordLayout.BareName }
            && !double.IsNaN(subject.Block.Row[column])
            && category.IsComplete
            ? $"A kind of line {frequency}"
            : $"{NameAndValue(subject, column)}{(double.IsNaN(subject.Block.Row[column]) ? "," : "")} {frequency}{(typical is null ? "" : $", usually {typical}")}";
    }

    private string DescribePair(Subject subject, FieldCheck check, int partner, List<Cause> causes, HashSet<int> named)
    {
        string given = NameAndValue(subject, partner),
            clause;
        if (
            check is NumberCheck { Trend: { } trend }
            && trend.Predict(subject.Block[partner, 0]) is (var centre, var spread)
        )
        {
            NumberScale scale = grid.Scales[check.Column]!.Value;
            (double Low, double High) all = UsualRange(check.Column) ?? (double.MinValue, double.MaxValue);
            double middle = scale.Restore(centre),
                reach = 1.5 * spread * scale.Spread;
            string range = RangeText(
                Schema.Columns[check.Column],
                Math.Max(middle - reach, Math.Min(all.Low, middle)),
                Math.Min(middle + reach, Math.Max(all.High, middle))
            );
            causes.Add(CauseOf(subject, check.Column, $"{range} with {given}"));
            clause =
                $"{NameAndValue(subject, check.Column, IsLarge(middle))} with {given}, where it is usually {range}";
        }
        else
        {
            Describe(subject, check.Column, causes);
            clause =
                $"{NameAndValue(subject, check.Column)} with {given} {Frequency(((CategoryCheck)check).CountOf(subject.Block, 0), counts.Total)}";
        }

        if (named.Add(partner))
        {
            Describe(subject, partner, causes);
        }

        return clause;
    }

    private (double Low, double High)? UsualRange(int column) =>
        (sample.MiddleOf(column), grid.Scales[column]) is ((var low, var high), { } scale)
            ? (scale.Restore(low), scale.Restore(high))
            : null;

    /// <summary>The few values that most records have, or null if there are no such few.</summary>
    private string? UsualValues(int column, float ownCode)
    {
        var check = (CategoryCheck)evidence.Checks[column];
        Field field = Schema.Columns[column];
        List<string> labels = [];
        long covered = 0;
        foreach (
            (float code, string label) in vocabulary[column]
                .Select(word => (word.Code, Label: Quote(field, word.Label)))
                .Append((PointBlock.Missing, "missing"))
                .Where(word => word.Item1 != ownCode)
                .OrderByDescending(word => check.CountOf(word.Item1))
                .Take(4)
        )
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
