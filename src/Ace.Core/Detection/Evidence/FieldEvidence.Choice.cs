using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

// Which checks there are: chosen from the warm-up sample, and saved with the feature space.
internal sealed partial class FieldEvidence
{
    private const int CategoryBudget = 12_000;
    private const int MinValues = 160;
    private const int MaxValues = 4000;

    // A weaker relation narrows a number's range too little to be worth a check.
    private const double MinInformation = 0.1;

    private static readonly Section s_section = new("EVID", Version: 1);

    public static FieldEvidence Choose(GridHasher grid, double[][] rows, bool isGrouped, CheckLimits limits)
    {
        int categories = 0;
        for (int column = 0; column < grid.Width; column++)
        {
            categories += grid.Scales[column] is null ? 1 : 0;
        }

        int capacity = Math.Clamp(
            CategoryBudget / (2 * Math.Max(categories, 1)),
            MinValues,
            isGrouped ? MaxValues / 8 : MaxValues
        );
        capacity = Math.Min(capacity, limits.Values);
        List<FieldCheck> checks = [];
        for (int column = 0; column < grid.Width; column++)
        {
            NumberScale? scale = grid.Scales[column];
            checks.Add(
                scale is null
                    ? new CategoryCheck(column, partner: null, capacity)
                    : new NumberCheck(column, scale.Value.Step)
            );
        }

        // The strongest pairs are kept, in the order in which they were found.
        PairCheck[] pairs = [.. ChoosePairs(grid, rows, capacity)];
        IEnumerable<PairCheck> kept =
            pairs.Length <= limits.Pairs
                ? pairs
                : pairs.Intersect(pairs.OrderByDescending(pair => pair.Information).Take(limits.Pairs));
        checks.AddRange(kept.Select(pair => pair.Check));
        return new(checks);
    }

    public static FieldEvidence ReadChoice(ModelReader reader, GridHasher grid)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        List<FieldCheck> checks = reader.List(() => ReadCheck(reader, grid), 3 * grid.Width);
        ModelReader.Require(checks.Count >= grid.Width);
        for (int place = 0; place < checks.Count; place++)
        {
            FieldCheck check = checks[place];
            bool isInPlace =
                place < grid.Width ? check.Column == place && check.Partner is null : check.Partner is not null;
            ModelReader.Require(isInPlace);
        }

        return new(checks);
    }

    public void WriteChoice(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        WriteIdentity(writer);
    }

    /// <summary>Frozen: these bytes decide which detectors are twins.</summary>
    public void WriteIdentity(ModelWriter writer) => writer.List(Checks, check => check.WriteChoice(writer));

    private static IEnumerable<PairCheck> ChoosePairs(GridHasher grid, double[][] rows, int capacity)
    {
        float[][] columns = grid.Place(rows);
        Partnership[] pairs =
        [
            .. Partners
                .Find(columns, IsNumeric)
                .Select(WatchedFirst)
                .DistinctBy(pair => (pair.Column * grid.Width) + pair.Partner),
        ];
        return Cores.Map(pairs.Length, rows.Length, i => CheckOf(pairs[i])).OfType<PairCheck>();

        bool IsNumeric(int column) => grid.Scales[column] is not null;

        // A number is watched given its category. Of two categories, the earlier is watched.
        Partnership WatchedFirst(Partnership pair) =>
            !IsNumeric(pair.Column) && (IsNumeric(pair.Partner) || pair.Partner < pair.Column)
                ? new(pair.Partner, pair.Column, pair.Information)
                : pair;

        PairCheck? CheckOf(Partnership pair)
        {
            (int column, int partner, double information) = pair;
            if (grid.Scales[column] is not { } scale)
            {
                return new(new CategoryCheck(column, partner, capacity), information);
            }

            Trend? trend =
                information >= MinInformation
                    ? Trend.Fit(partner, !IsNumeric(partner), columns[partner], columns[column], scale.Step)
                    : null;
            return trend is null ? null : new(new NumberCheck(column, step: 1, trend), information);
        }
    }

    private static FieldCheck ReadCheck(ModelReader reader, GridHasher grid)
    {
        int column = reader.Int(0, grid.Width - 1);
        int partner = reader.Int(-1, grid.Width - 1);
        bool hasPartner = partner >= 0;
        if (grid.Scales[column] is not { } scale)
        {
            return new CategoryCheck(column, hasPartner ? partner : null, reader.Int(1, MaxValues));
        }

        if (!hasPartner)
        {
            return new NumberCheck(column, scale.Step);
        }

        Trend trend = new(partner, isCategory: grid.Scales[partner] is null, reader);
        return new NumberCheck(column, step: 1, trend);
    }

    private sealed record PairCheck(FieldCheck Check, double Information);
}
