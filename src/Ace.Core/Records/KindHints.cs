namespace Ace.Records;

/// <summary>What a log format knows about its fields.</summary>
/// <param name="Format">The format's name.</param>
/// <param name="KindOf">A field's kind, or null to infer it.</param>
internal sealed record KindHints(string Format, Func<string, FieldKind?> KindOf)
{
    /// <summary>The recipe of a model that learned each line of a file as a record.</summary>
    public const string EachLine = "lines";

    /// <summary>How the file was read, in a form that a model can keep, so as to read later files the same way.</summary>
    public string? Recipe { get; init; }

    /// <summary>The more general format of which this one is a kind.</summary>
    public string? Base { get; init; }

    /// <summary>
    /// For counts per interval. A count is a number, whatever its key is called and however it runs, and a key that is
    /// absent counts 0.
    /// </summary>
    public static KindHints Counts { get; } =
        new(nameof(Counts), name => name == "Time" ? FieldKind.Time : FieldKind.Number);
}
