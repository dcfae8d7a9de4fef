using System.Globalization;
using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>
/// Sorts paths by name, with each log's rotations before it, oldest first: app.log.10.gz, app.log.2, app.log. It goes by
/// names alone, because copying a folder changes its times.
/// </summary>
internal sealed partial class ReadingOrder : IComparable<ReadingOrder>
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int NumberWidth = 20;

    private readonly string _key;

    public ReadingOrder(string path)
    {
        string[] parts = path.Split('/', '\\');
        (string log, string age) = Split(Packings.WithoutExtension(parts[^1]));

        // The separators sort before any letter, which keeps a folder's files together and before its subfolders.
        string sorted = $"{string.Join('\u0002', parts[..^1])}\u0001{log}\u0001{age}";
        string padded = Number().Replace(sorted, number => number.Value.PadLeft(NumberWidth, '0'));
        _key = $"{padded.ToUpperInvariant()}\u0001{path}";
    }

    public int CompareTo(ReadingOrder? other) => string.CompareOrdinal(_key, other?._key);

    /// <summary>The name of the live log, and text that sorts the older of its files first.</summary>
    private static (string Log, string Age) Split(string name)
    {
        if (Dated().Match(name) is { Success: true } dated)
        {
            return (LogOf(dated), $"b{dated.Groups["date"]}");
        }

        if (Numbered().Match(name) is { Success: true } numbered)
        {
            Group number = numbered.Groups["number"];
            int generation = number.Success ? int.Parse(number.Value, CultureInfo.InvariantCulture) : 0;
            return (LogOf(numbered), $"a{999 - generation}");
        }

        return (name, "c");
    }

    private static string LogOf(Match match) => match.Groups["stem"].Value + match.Groups["extension"].Value;

    [GeneratedRegex(
        @"^(?<stem>.+?)[._-](?<date>[12][0-9]{3}[._-]?[01][0-9][._-]?[0-3][0-9][0-9T._-]{0,24}?)(?<extension>\.[a-z]+)?$",
        AnyCase
    )]
    private static partial Regex Dated();

    [GeneratedRegex(@"^(?<stem>.+)\.((?<number>[0-9]{1,3})|old)(?<extension>\.[a-z]+)?$", AnyCase)]
    private static partial Regex Numbered();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
