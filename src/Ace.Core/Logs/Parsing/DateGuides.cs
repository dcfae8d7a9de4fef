using System.Globalization;
using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>Makes the <see cref="DateGuide"/> of a file.</summary>
internal static partial class DateGuides
{
    // Further lines seldom settle what these have not, and each costs a little of the time to read the file.
    private const int MaxLinesForOrder = 100_000;
    private const long MaxTicksAfterBanner = 10 * TimeSpan.TicksPerMinute;

    /// <param name="head">The file.</param>
    /// <param name="stampOf">Gives the stamp of a line that starts a record, and otherwise null.</param>
    /// <param name="order">The order of the date's numbers, if the format fixes it.</param>
    public static DateGuide For(FileHead head, Func<string, Stamp?> stampOf, PartOrder? order = null)
    {
        CultureInfo? culture = head.Options.Culture;
        bool isFixed = order is not null || head.Options.FixedFields is not null;
        DateGuide guide = new(head.Written)
        {
            Order = order ?? (culture is null ? default : DateOrders.Of(culture)),
            Basis = isFixed || culture is not null ? OrderBasis.Guide : OrderBasis.Nothing,
            IsFixed = isFixed,
        };
        Stamp[] first = [.. StampsIn(head.Lines)];
        if (head.Options.FixedFields is not null || first.Length == 0)
        {
            return guide;
        }

        IEnumerable<string> banner = head.Lines.TakeWhile(line => stampOf(line) is null);
        bool hasYear = first[0] is { Kind: not StampKind.TimeOfDay, HasYear: true };
        DateGuide? byBanner = hasYear ? null : WithDayOfBanner(guide, banner, first[0], culture);

        // Stamps with no year are dated back from the last write, but the day of the start is surer.
        if (first[0].Kind == StampKind.Calendar && byBanner is { Doubt: null })
        {
            guide = guide with { Written = new(byBanner.FirstDay, TimeSpan.Zero) };
        }

        if (guide.IsFixed)
        {
            return guide;
        }

        IEnumerable<string> lines = head.AllLines?.Invoke() ?? head.Text.Split('\n');
        if (Array.TrueForAll(first, stamp => stamp.Kind == StampKind.TimeOfDay))
        {
            return byBanner ?? WithFirstDay(guide, head.Path, StampsIn(lines));
        }

        if (!Array.Exists(first, stamp => stamp.IsOrderOpen))
        {
            return culture is null ? guide with { Basis = OrderBasis.StampBefore } : guide;
        }

        IEnumerable<Stamp> open = StampsIn(lines.Take(MaxLinesForOrder)).Where(stamp => stamp.IsOrderOpen);
        (PartOrder found, string? doubt) = DateOrders.Find(open, guide.Written, culture);
        return guide with { Order = found, Basis = OrderBasis.Guide, Doubt = doubt };

        IEnumerable<Stamp> StampsIn(IEnumerable<string> some) => some.Select(stampOf).OfType<Stamp>();
    }

    /// <summary>Null unless the banner tells when the log was started.</summary>
    private static DateGuide? WithDayOfBanner(
        DateGuide guide,
        IEnumerable<string> banner,
        Stamp firstStamp,
        CultureInfo? culture
    )
    {
        foreach (Stamp stamp in banner.SelectMany(DatesIn))
        {
            // A banner may also tell when the program was built, which is seldom at the same time of day.
            if (firstStamp.Ticks - stamp.Ticks is < 0 or > MaxTicksAfterBanner)
            {
                continue;
            }

            (PartOrder order, string? doubt) = DateOrders.Find([stamp], guide.Written, culture);
            if (stamp.DateIn(order) is var (year, month, day))
            {
                return guide with { FirstDay = new(year, month, day), Doubt = doubt };
            }
        }

        return null;
    }

    /// <summary>The stamps with a whole date, wherever in the line they are.</summary>
    private static IEnumerable<Stamp> DatesIn(string line)
    {
        for (int i = 0; i < line.Length; i++)
        {
            bool startsWord = i == 0 || !char.IsLetterOrDigit(line[i - 1]);
            if (startsWord && StampScanner.TryScan(line.AsSpan(i), out Stamp stamp))
            {
                i += stamp.Length;
                if (stamp is { Kind: StampKind.Calendar, HasYear: true })
                {
                    yield return stamp;
                }
            }
        }
    }

    private static DateGuide WithFirstDay(DateGuide guide, string path, IEnumerable<Stamp> stamps)
    {
        string named = DateInName().Match(Path.GetFileName(path)).Value.Replace("-", "", StringComparison.Ordinal);
        if (DateTime.TryParseExact(named, "yyyyMMdd", CultureInfo.InvariantCulture, default, out DateTime day))
        {
            return guide with { FirstDay = day };
        }

        StampClock clock = new(guide, zone: null, warn: _ => { });
        foreach (Stamp stamp in stamps.Where(stamp => stamp.Kind == StampKind.TimeOfDay))
        {
            clock.Read(stamp);
        }

        DateTime lastDay = clock.Previous?.Date ?? guide.FirstDay;
        return guide with
        {
            FirstDay = guide.FirstDay - (lastDay - guide.FirstDay),
            Doubt =
                "Its stamps have no date, so the last is taken to be from the day of its last write, "
                + $"{guide.FirstDay.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)}. "
                + "A date in the file's name, as in app-2026-03-02.log, would be used instead.",
        };
    }

    [GeneratedRegex("(?<![0-9])20[0-9]{2}(-?)[01][0-9]\\1[0-3][0-9]")]
    private static partial Regex DateInName();
}
