using Ace.Records;

namespace Ace.Logs;

/// <summary>Finds where the records of a text log have their stamps, if they have any.</summary>
internal static class StampSearch
{
    // Shares of the lines that are not plainly continuations. The more a line looks like a log's, the fewer will do.
    private const double ShareOfAny = 0.3;
    private const double ShareWithLevels = 0.15;
    private const double ShareFromTheTop = 0.03;
    private const double ShareOfWeakStamps = 0.6;
    private const int LinesAtTheTop = 3;
    private const int MaxBannerLines = 200;

    /// <param name="lines">The file's first lines that are not blank.</param>
    public static StampPlace? Find(string[] lines)
    {
        Dictionary<StampPlace, int> uses = [];
        Dictionary<StampPlace, int> indentedUses = [];
        foreach (StampPlace place in lines.SelectMany(line => StampPlace.AllIn(line).Distinct()))
        {
            StampPlace flush = place with { MayBeIndented = false };
            uses[flush] = uses.GetValueOrDefault(flush) + 1;
            indentedUses[flush] = indentedUses.GetValueOrDefault(flush) + (place.MayBeIndented ? 1 : 0);
        }

        int most = uses.Values.DefaultIfEmpty().Max();
        IEnumerable<StampPlace> candidates =
            from place in uses.Keys
            let isIndented = 2 * indentedUses[place] > uses[place]
            let isAmongCommonest = uses[place] >= 0.9 * most
            orderby isIndented, isAmongCommonest ? -most : -uses[place], Preference(place)
            select place with
            {
                MayBeIndented = isIndented,
            };
        return candidates.FirstOrDefault(place => IsConvincing(place, lines));
    }

    /// <summary>The first stamp of a line is the record's own, but a date says more than an epoch beside it.</summary>
    private static (bool, int) Preference(StampPlace place) =>
        (place.Kind == StampKind.Epoch && place.CellsBefore != 0, place.CellsBefore);

    private static bool IsConvincing(StampPlace place, string[] lines)
    {
        int first = Array.FindIndex(lines, IsStamped);
        if (first is < 0 or > MaxBannerLines)
        {
            return false;
        }

        string[] stamped = [.. lines.Where(IsStamped)];
        int others = lines.Skip(first).Count(line => !IsStamped(line) && !IsPlainlyContinuation(line));

        // One stamp at the foot of some text does not make the text a banner.
        others += stamped.Length < 3 ? lines.Take(first).Count(line => !IsPlainlyContinuation(line)) / 4 : 0;
        double share = stamped.Length / (double)(stamped.Length + others);
        bool hasLevels = 2 * stamped.Count(HasLevel) > stamped.Length;
        if (place.MayBeIndented || (!hasLevels && (place.CellsBefore > 0 || place.Kind == StampKind.Epoch)))
        {
            return share >= ShareOfWeakStamps && HasText(place, stamped) && (stamped.Length > 1 || others == 0);
        }

        double needed = hasLevels ? ShareWithLevels : ShareOfAny;
        bool startsAsLog = first < LinesAtTheTop && stamped.Length > 2;
        return share >= (startsAsLog ? ShareFromTheTop : needed) && (HasText(place, stamped) || others > 0);

        bool IsStamped(string line) => place.Find(line, out _) >= 0;
    }

    /// <summary>A list of bare times or long numbers is data, and a sentence that ends in a time has no header.</summary>
    private static bool HasText(StampPlace place, string[] stamped) =>
        2 * stamped.Count(line => line.Skip(place.Find(line, out Stamp stamp) + stamp.Length).Any(char.IsLetter))
        >= stamped.Length;

    private static bool HasLevel(string line)
    {
        int place = 0;
        return new HeaderColumn(ColumnShape.UpToLevel).TryTake(line, ref place, out _, out _);
    }

    private static bool IsPlainlyContinuation(string line) =>
        StackTraces.IsContinuation(line)
        || !char.IsLetterOrDigit(line[0]) && line[0] != '['
        || StackTraces.IsFrame(line);
}
