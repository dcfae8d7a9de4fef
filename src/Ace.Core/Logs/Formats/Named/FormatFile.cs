using Ace.Records;

namespace Ace.Logs;

/// <summary>What a field of a named format holds.</summary>
internal enum FieldType
{
    Text,
    Category,
    Url,
    Number,

    /// <summary>A number that is compared as equal or different, such as a status.</summary>
    Code,

    /// <summary>A number or a text that is not judged.</summary>
    Ignore,
    Seconds,
    Milliseconds,
    Microseconds,
}

/// <summary>Some lines of a format, and what some fields of their first record must be, as text.</summary>
internal sealed record FormatSample(string[] Lines, Dictionary<string, string?> Expect);

/// <summary>A pattern for the words by which a format means a level.</summary>
internal sealed record LevelWords(Level Level, string Pattern);

/// <summary>A format's data file, as written. docs/formats.md describes each property.</summary>
internal sealed record FormatFile
{
    public string Name { get; init; } = "";

    public string? Description { get; init; }

    public string? Base { get; init; }

    public string? Contains { get; init; }

    public string? Pattern { get; init; }

    public string? Start { get; init; }

    public string? Continues { get; init; }

    public string? Heading { get; init; }

    public string? TimeField { get; init; }

    public PartOrder? DateOrder { get; init; }

    public Dictionary<string, string[]> Extract { get; init; } = [];

    public Dictionary<string, FieldType> Fields { get; init; } = new(StringComparer.OrdinalIgnoreCase);

    public List<LevelWords> Levels { get; init; } = [];

    public FormatSample[] Samples { get; init; } = [];
}
