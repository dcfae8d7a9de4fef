using Ace.Records;

namespace Ace.Logs;

/// <summary>A format's patterns, ready to run.</summary>
internal sealed class FormatRules
{
    /// <exception cref="ArgumentException">A pattern is too long, or no regular expression.</exception>
    public FormatRules(FormatFile file)
    {
        File = file;
        Pattern = Anchored(file.Pattern);
        Start = Anchored(file.Start) ?? Pattern;
        Continues = Anchored(file.Continues);
        Heading = Anchored(file.Heading);
        Extracts =
        [
            .. file.Extract.Keys.SelectMany(field =>
                file.Extract[field]
                    .Select(pattern => new FieldPattern(field, new(file.Name, pattern, isAnchored: false)))
            ),
        ];
        LevelPatterns =
        [
            .. file.Levels.Select(words => new LevelPattern(words.Level, Anchored($"(?:{words.Pattern})$")!)),
        ];

        FormatPattern? Anchored(string? pattern) => pattern is null ? null : new(file.Name, pattern, isAnchored: true);
    }

    public FormatFile File { get; }

    /// <summary>Matches a record's header.</summary>
    public FormatPattern? Pattern { get; }

    /// <summary>Matches a record's first line.</summary>
    public FormatPattern? Start { get; }

    public FormatPattern? Continues { get; }

    public FormatPattern? Heading { get; }

    /// <summary>Further patterns, each with the field that it searches.</summary>
    public FieldPattern[] Extracts { get; }

    private LevelPattern[] LevelPatterns { get; }

    public Level LevelOf(ReadOnlySpan<char> text)
    {
        foreach ((Level level, FormatPattern pattern) in LevelPatterns)
        {
            if (pattern.IsMatch(text))
            {
                return level;
            }
        }

        return Levels.Of(text);
    }

    /// <summary>Null for a field whose type is left to be inferred.</summary>
    public FieldType? TypeOf(string name) => File.Fields.TryGetValue(name, out FieldType type) ? type : null;

    /// <param name="name">A field's name, in any letter case.</param>
    public FieldKind? KindOf(string name) =>
        File.Fields.TryGetValue(name, out FieldType type)
            ? type switch
            {
                FieldType.Text => FieldKind.Text,
                FieldType.Category or FieldType.Code => FieldKind.Category,
                FieldType.Url => FieldKind.Url,
                FieldType.Number => FieldKind.Number,
                FieldType.Ignore => FieldKind.Ignore,
                _ => FieldKind.Duration,
            }
            : null;

    internal sealed record FieldPattern(string Field, FormatPattern Pattern);

    private sealed record LevelPattern(Level Level, FormatPattern Pattern);
}
