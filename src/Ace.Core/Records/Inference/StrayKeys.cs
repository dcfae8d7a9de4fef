using Ace.Common;

namespace Ace.Records;

/// <summary>
/// Keys that hold ids make fields without end, each in a record or two. Every field costs time on every record, and a
/// new key is no news where new keys are routine, so past a limit they are left out.
/// </summary>
internal static class StrayKeys
{
    public const string Reason = "hundreds of keys that hardly any record has; name one in -Property to use it";

    private const int MaxRareFields = 256;
    private const int RareFieldsKept = 64;
    private const int RareOneIn = 64;

    /// <summary>The fields to leave out.</summary>
    public static HashSet<FieldSample> Among(List<FieldSample> samples, int recordCount, FieldRules rules)
    {
        FieldSample[] rare =
        [
            .. samples
                .Where(sample => sample.RecordCount == 1 || sample.RecordCount * RareOneIn < recordCount)
                .Where(sample => RecordLayout.ArrayOf(sample.Name) is null && !rules.Selection.Names(sample.Name)),
        ];
        if (rare.Length <= MaxRareFields || recordCount < 2 * RareOneIn)
        {
            return [];
        }

        FieldSample[] single = [.. rare.Where(sample => sample.RecordCount == 1)];
        if (rules.TakesSparseVectors)
        {
            return single.Length > 0.9 * rare.Length ? [.. single] : [];
        }

        return [.. single, .. rare.OrderByDescending(sample => sample.RecordCount).Skip(RareFieldsKept)];
    }

    public static string Warning(IReadOnlyCollection<FieldSample> strays) =>
        "Keys that hardly any record has are not judged, since there are so many: "
        + $"{Wording.Names(strays.Select(stray => stray.Name))}. If they hold ids, give those as values.";
}
