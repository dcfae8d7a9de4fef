using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>The formats that are tables of delimited cells.</summary>
internal static partial class CsvFormats
{
    // Performance Monitor writes American dates and numbers in every country.
    private static readonly Notation s_american = new(DecimalMark.Point, DateOrder.MonthFirst);

    public static FormatDefinition Csv { get; } =
        new(nameof(LogFormat.Csv), head => Plan(head, head.Options.Delimiter))
        {
            ByHeader = NamesFixedFields,
            AsLastResort = head =>
                IsNamedAsTable(head) || NamesItsColumns(head) || IsTable(CsvDialectFinder.Find(head.Text, null)),
        };

    public static FormatDefinition Tsv { get; } = new(nameof(LogFormat.Tsv), head => Plan(head, '\t'));

    public static bool IsNamedAsTable(FileHead head) => TableName().IsMatch(head.Path);

    private static ReadingPlan Plan(FileHead head, char? delimiter)
    {
        if (CsvDialectFinder.Find(head.Text, delimiter, head.Options.FixedFields) is not { } dialect)
        {
            return new(input => new NoRowsParser(input));
        }

        return new(input => new CsvParser(input, dialect), dialect.ToUtc is null ? null : s_american)
        {
            IsInUtc = dialect.ToUtc is { Ticks: not 0 },
        };
    }

    /// <summary>As Exchange does.</summary>
    private static bool NamesItsColumns(FileHead head) =>
        !head.Options.ReadsAsFormat1
        && head.Comments.Any(line => line.StartsWith("#Fields:", StringComparison.Ordinal) && line.Contains(','));

    private static bool NamesFixedFields(FileHead head) =>
        head.Options.FixedFields is { } fields
        && CsvDialectFinder.Naming(head.Text, null, fields) is { Names.Length: > 1 };

    /// <summary>Tells a table from prose that has commas in it.</summary>
    private static bool IsTable(CsvDialect? dialect)
    {
        if (dialect is not { Names.Length: > 1, Regularity: >= 0.75 })
        {
            return false;
        }

        if (dialect.ToUtc is not null)
        {
            return true;
        }

        if (dialect.Header is null)
        {
            return dialect is { HasTypedColumn: true, Names.Length: > 2, Regularity: >= 0.95 };
        }

        bool hasPlainNames = dialect.Names.All(name => name.Count(' ') < 5 && !Clock().IsMatch(name));
        return hasPlainNames && (dialect.HasTypedColumn || dialect.Names.Length > 2);
    }

    [GeneratedRegex(@"\.[ct]sv(\.[0-9]+)?(\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TableName();

    [GeneratedRegex("[0-9]{2}:[0-9]{2}")]
    private static partial Regex Clock();

    /// <summary>A table in whose first lines no header was found.</summary>
    private sealed class NoRowsParser(ParserInput input) : LineParser(input)
    {
        protected override string? Parse(ReadOnlySpan<char> line, LogRecord record) =>
            line[0] == '#' ? NoRecord : "No header row was found at the start of the file.";
    }
}
