using Ace.Records;

namespace Ace.Logs;

/// <summary>A format that a data file describes.</summary>
internal sealed class NamedFormat(FormatFile file) : IFormatFinder
{
    private const string RecipePrefix = "format ";
    private const double ShareOfBaseLines = 0.25;

    // One line of the format with more than these after it is a stray in some other output.
    private const int LinesAfterStray = 50;

    public string Name => file.Name;

    public FormatFile File => file;

    /// <summary>Made only when a file may be of this format, because regular expressions are slow to make.</summary>
    /// <exception cref="ArgumentException">A pattern is too long, or no regular expression.</exception>
    public FormatRules Rules => field ??= new(file);

    public FormatDefinition? Refine(FileHead head, FormatDefinition general)
    {
        // For a twin, no line of the file may decide how the others are read.
        bool isFixed = head.Options is { FixedFields: not null, Recipe: not null };
        bool fits =
            (file.Base ?? general.Name) == general.Name
            && (isFixed ? head.Options.Recipe == RecipePrefix + Name : MayFit(head) && Fits(head, general));
        return fits ? Over(general) : null;
    }

    /// <summary>The format's definition, given that of its base, if it has one.</summary>
    public FormatDefinition Over(FormatDefinition general)
    {
        FormatDefinition reader = file.Base is null
            ? new(nameof(LogFormat.Text), head => NamedParser.Plan(head, Rules))
            {
                KindOf = TextFields.KindOf,
                KeepsLoneReturns = true,
            }
            : general.Around((input, inner) => new ExtractingParser(input, inner, Rules));
        return reader with
        {
            Name = Name,
            Base = reader.Name,
            Recipe = RecipePrefix + Name,
            TimeFields = file.TimeField is { } time ? [time] : reader.TimeFields,
            KindOf = name =>
                Rules.KindOf(name) ?? reader.KindOf?.Invoke(name) ?? (name == "BODY" ? FieldKind.Text : null),
        };
    }

    private bool MayFit(FileHead head) =>
        file.Contains is null || head.Text.Contains(file.Contains, StringComparison.Ordinal);

    private bool Fits(FileHead head, FormatDefinition general)
    {
        if (file.Base is not null)
        {
            return Rules.Pattern is not { } pattern
                || head.Lines.Count(line => pattern.IsMatch(line)) >= ShareOfBaseLines * head.Lines.Length;
        }

        int first = Array.FindIndex(head.Lines, IsOwn);
        if (first < 0 || !Array.Exists(head.ManyLines, line => Rules.Start!.IsMatch(line)))
        {
            return false;
        }

        string[] others = [.. head.Lines.Skip(first).Where(line => !IsOwn(line) && !StackTraces.IsContinuation(line))];
        int own = head.Lines.Count(IsOwn);
        int foreign = head.Lines.Count(line => !IsOwn(line) && HasOtherHeader(line));

        // Where most lines are records of a general format, such as JSON, they continue nothing.
        bool isStray = own == 1 && file.Start is null && others.Length > LinesAfterStray;
        bool othersMayContinue = first == 0 && !isStray && general.ByMostLines?.Invoke(head) != true;
        return own > foreign && (othersMayContinue || own >= others.Length);
    }

    private static bool HasOtherHeader(string line) =>
        ForeignLine.Of(line) is not null
        || (StampScanner.TryScan(line.AsSpan().TrimStart('['), out Stamp stamp) && stamp.Kind == StampKind.TimeOfDay)
        || (TextLayout.StartsWithPlainLevel(line) && !StackTraces.IsContinuation(line));

    private bool IsOwn(string line) =>
        Rules.Start!.IsMatch(line) || Rules.Continues?.IsMatch(line) == true || Rules.Heading?.IsMatch(line) == true;
}
