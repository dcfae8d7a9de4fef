using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>The user's regular expression: each named group is a field.</summary>
internal sealed class PatternParser : LineParser
{
    private static readonly TimeSpan s_timeLimit = TimeSpan.FromSeconds(1);

    private readonly Regex _pattern;
    private readonly RecordLayout _layout;
    private readonly (string Group, Column Column)[] _fields;

    public PatternParser(ParserInput input, Regex pattern)
        : base(input)
    {
        _pattern = pattern;
        string[] groups = NamedGroups(pattern);
        _layout = new(RecordBuilder.MakeDistinct(groups));
        _fields = [.. groups.Zip(_layout.Names, (group, name) => (group, Columns[name]))];
    }

    public static FormatDefinition Definition { get; } =
        new("Pattern", head => new(input => new PatternParser(input, head.Options.Pattern!)))
        {
            KeepsLoneReturns = true,
        };

    protected override bool KeepsColours => true;

    /// <summary>Letter case is ignored, as in PowerShell's -match.</summary>
    /// <exception cref="ArgumentException">It is not a regular expression, or has no named group.</exception>
    public static Regex Compile(string pattern)
    {
        Regex regex = new(
            pattern,
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Compiled,
            s_timeLimit
        );
        if (NamedGroups(regex).Length == 0)
        {
            throw new ArgumentException(@"-Pattern needs a named group for each field, as in '(?<Ms>\d+) ms'.");
        }

        return regex;
    }

    protected override string? Parse(ReadOnlySpan<char> line, LogRecord record)
    {
        Match match;
        try
        {
            match = _pattern.Match(line.ToString());
            if (!match.Success && line.Contains('\e'))
            {
                match = _pattern.Match(ColourCodes.Strip(line).ToString());
            }
        }
        catch (RegexMatchTimeoutException timeout)
        {
            // A pattern that is this slow on one line will be on thousands.
            throw new LogException(
                LogFault.PatternTimeout,
                "-Pattern passed its time limit of a second on this line, so the rest is not read. "
                    + "Simplify it: repeats inside repeats, as in (a+)+, are the usual cause.",
                timeout
            )
            {
                Line = record.Line,
            };
        }

        Span<FieldValue> values = record.Reset(_layout);
        if (!match.Success)
        {
            return "The line does not match -Pattern.";
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = _fields[i].Column.Read(match.Groups[_fields[i].Group].ValueSpan);
        }

        return null;
    }

    private static string[] NamedGroups(Regex pattern) =>
        [.. pattern.GetGroupNames().Where(name => !char.IsAsciiDigit(name[0]))];
}
