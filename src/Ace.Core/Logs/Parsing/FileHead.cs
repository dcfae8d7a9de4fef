namespace Ace.Logs;

/// <summary>
/// What is known of a file before it is parsed: its first lines, its name, and what the user has said.
/// </summary>
internal sealed class FileHead(string path, string text, DateTimeOffset written, LogOptions options)
{
    private const int MaxLines = 200;
    private const int MaxCommentLines = 20;

    /// <summary>Without the extension that packing added, since the one before it may tell the format.</summary>
    public string Path => Packings.WithoutExtension(path);

    /// <summary>The first 128 KiB or so, in whole lines.</summary>
    public string Text => text;

    /// <summary>When the file was last written.</summary>
    public DateTimeOffset Written => written;

    public LogOptions Options => options;

    /// <summary>Reads all of the file's lines again, for a question that the first ones leave open.</summary>
    public Func<IEnumerable<string>>? AllLines { get; init; }

    /// <summary>The first lines that are not blank, without colour codes.</summary>
    public string[] Lines => field ??= [.. ManyLines.Take(MaxLines)];

    /// <summary>The same, and enough more to get past some long stack traces.</summary>
    public string[] ManyLines =>
        field ??= [
            .. text.Split('\n')
                .Select(WithoutColours)
                .Where(line => !string.IsNullOrWhiteSpace(line))
                .Take(5 * MaxLines),
        ];

    /// <summary>The lines near the top that start with #.</summary>
    public IEnumerable<string> Comments
    {
        get
        {
            IEnumerable<string> top = Lines.Take(MaxCommentLines).Select(line => line.TrimStart());

            // For a twin a row that looks like a comment must not decide, so only those above all rows count.
            return options.FixedFields is null ? top.Where(IsComment) : top.TakeWhile(IsComment);
        }
    }

    /// <summary>True if at least half of the lines match, not counting those that are set aside.</summary>
    public bool MostLines(Func<string, bool> match, Func<string, bool>? setAside = null)
    {
        string[] counted = setAside is null ? Lines : [.. Lines.Where(line => !setAside(line))];
        int matches = counted.Count(match);
        return matches > 0 && 2 * matches >= counted.Length;
    }

    private static bool IsComment(string line) => line[0] == '#';

    private static string WithoutColours(string line) => ColourCodes.Strip(line).ToString();
}
