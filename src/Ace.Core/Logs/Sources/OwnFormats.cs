using System.Text;
using System.Text.Json;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Loads the format files that a user has written, and checks each against its samples.</summary>
internal static class OwnFormats
{
    /// <summary>Lists format files and folders of them, for every command.</summary>
    public const string Variable = "ACE_FORMAT_PATH";

    private const int MaxFileLength = 1 << 20;
    private const int MaxNameLength = 40;

    /// <summary>The formats in some files and folders, and then in those that <see cref="Variable"/> lists.</summary>
    /// <exception cref="ArgumentException">A file cannot be read, or is no good format.</exception>
    public static IReadOnlyList<IFormatFinder> Load(IEnumerable<string> paths)
    {
        string listed = Environment.GetEnvironmentVariable(Variable) ?? "";
        return
        [
            .. paths
                .Concat(listed.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
                .SelectMany(FilesAt)
                .Select(LoadOne),
        ];
    }

    /// <summary>What is wrong with the reading of a sample, or null.</summary>
    public static string? FaultOf(NamedFormat format, FormatSample sample)
    {
        if (sample.Lines.Length == 0)
        {
            return "It has no lines.";
        }

        LineFeed feed = new(new() { OwnFormats = [format] }, new());
        LogRecord[] records =
        [
            .. feed.Add(string.Join('\n', sample.Lines)).Concat(feed.Finish()).Select(one => one.Copy()),
        ];
        if (records is not [var record, ..] || record.Hints?.Format != format.Name)
        {
            return "Its lines are not recognised as this format.";
        }

        foreach ((string name, string? expected) in sample.Expect)
        {
            string found = record.Find(name)?.ToString() ?? "(no such field)";
            if (found != (expected ?? ""))
            {
                return $"{Wording.Printable(name)} is '{Wording.Printable(found)}', not '{Wording.Printable(expected)}'.";
            }
        }

        return null;
    }

    private static IEnumerable<string> FilesAt(string path) =>
        Directory.Exists(path) ? Directory.GetFiles(path, "*.json").Order(StringComparer.Ordinal) : [path];

    private static NamedFormat LoadOne(string path)
    {
        try
        {
            if (new FileInfo(path).Length > MaxFileLength)
            {
                throw new ArgumentException("It is larger than the limit of 1 MiB.");
            }

            NamedFormat format = new(FormatJson.Read(Encoding.UTF8.GetBytes(File.ReadAllText(path))));
            Check(format);
            LogFormats.Introduce(format);
            return format;
        }
        catch (Exception fault)
            when (fault
                    is ArgumentException
                        or JsonException
                        or LogException
                        or IOException
                        or UnauthorizedAccessException
            )
        {
            throw new ArgumentException(
                $"The format file {Wording.Printable(path, 400)} cannot be used. {Wording.Printable(fault.Message, 400)}",
                fault
            );
        }
    }

    private static void Check(NamedFormat format)
    {
        FormatFile file = format.Rules.File;
        if (FaultOf(file) is { } fault)
        {
            throw new ArgumentException(fault);
        }

        for (int i = 0; i < file.Samples.Length; i++)
        {
            if (FaultOf(format, file.Samples[i]) is { } misreading)
            {
                throw new ArgumentException($"Sample {i + 1}: {misreading}");
            }
        }
    }

    private static string? FaultOf(FormatFile file) =>
        file switch
        {
            _ when file.Name.Length is 0 or > MaxNameLength || !file.Name.All(char.IsAsciiLetterOrDigit) =>
                $"It needs a \"name\" of 1 to {MaxNameLength} letters and digits.",
            _ when LogFormats.Named(file.Name) is not null || file.Name is "Record" or nameof(KindHints.Counts) =>
                $"The name '{file.Name}' is taken.",
            { Base: null, Pattern: null } => "It needs a \"pattern\" that matches the start of a record.",
            { Base: { } name } when LogFormats.Named(name) is null =>
                $"Its \"base\" must be a format such as Syslog, JsonLines, Logfmt or Csv, not '{name}'.",
            { Base: not null, Pattern: null, Contains: null } =>
                "It needs a \"pattern\" or \"contains\" to tell its files from others of its base.",
            _ => null,
        };
}
