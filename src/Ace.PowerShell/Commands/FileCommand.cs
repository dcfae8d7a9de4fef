using System.Globalization;
using System.Management.Automation;
using System.Text;
using System.Text.RegularExpressions;
using Ace.Logs;
using Ace.PowerShell.Completion;
using Ace.PowerShell.Reading;
using Ace.Records;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>A command that can read log files. It owns their paths and their options.</summary>
public abstract class FileCommand : AceCommand
{
    private readonly List<Func<IEnumerable<string>>> _wildcards = [];
    private LogOptions _options = null!;

    /// <summary>Abstract because its position differs.</summary>
    public abstract string[] Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = LiteralPathSet)]
    [Alias("PSPath", "LP")]
    public virtual string[] LiteralPath { get; set; } = [];

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    public LogFormat Format { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    [ValidateNotNullOrEmpty]
    public string? Pattern { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    [EncodingName]
    [ArgumentCompleter(typeof(EncodingCompleter))]
    [ValidateNotNull]
    public Encoding? Encoding { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    public char? Delimiter { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    [ZoneName]
    [ValidateNotNull]
    public virtual TimeZoneInfo? TimeZone { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    [ValidateNotNullOrEmpty]
    public virtual string[] FormatPath { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    private protected FileReporter Reporter => field ??= new(this, Cancellation);

    /// <summary>The files are followed as they grow.</summary>
    private protected virtual bool Follows => false;

    protected override void BeginProcessing() => _options = this.CheckSettings(ToLogOptions);

    /// <summary>The options, with what a model has learned about the reading of its files.</summary>
    private protected virtual LogOptions AsLearned(LogOptions options) => options;

    /// <summary>A file that the command itself keeps, and that a folder or a wildcard for the logs may take in.</summary>
    private protected virtual bool Owns(string file) => false;

    private protected override List<string> FilesInFolder(string folder, string given)
    {
        FolderListing listing = new(folder, Encoding, Reporter) { IsOwn = Owns };
        List<string> files = listing.List();
        if (Follows)
        {
            _wildcards.Add(listing.List);
        }

        if (files.Count == 0 && Follows)
        {
            WriteWarning($"No log is in '{Errors.Place(given, 0)}' yet. Waiting for one.");
        }
        else if (files.Count == 0 && !listing.HasFailed)
        {
            WriteError(Errors.NoLogsInFolder(given));
        }

        return files;
    }

    /// <summary>The logs in a file: itself, or the members of an archive. Each can be read until the next.</summary>
    private protected IEnumerable<LogEntry> EntriesOf(string file) => new LogEntries(Encoding, Reporter).In(file);

    private protected List<string> ResolveFiles()
    {
        if (ParameterSetName == LiteralPathSet)
        {
            return ResolveFiles(LiteralPath, areLiteral: true);
        }

        return Follows
            ? KnownFiles.Distinct([.. Path.SelectMany(ResolveAndWatch)])
            : ResolveFiles(Path, areLiteral: false);
    }

    private protected LogOptions OptionsWith(CultureInfo? culture) => AsLearned(_options with { Culture = culture });

    private protected LogSource OpenFiles(IReadOnlyList<string> files, CultureInfo? culture) =>
        new(files, OptionsWith(culture), Reporter);

    /// <summary>What the wildcards and folders that are being followed hold now.</summary>
    private protected List<string> ListWatchedFiles() => [.. _wildcards.SelectMany(list => list())];

    /// <summary>One pass over the files. A record is valid until the next.</summary>
    private protected IEnumerable<LogRecord> ReadFiles(IReadOnlyList<string> files, CultureInfo? culture)
    {
        Func<IReadOnlyList<string>>? listMatches = _wildcards.Count == 0 ? null : ListWatchedFiles;
        LogOptions options = OptionsWith(culture);
        using LogWatch? watch = Follows ? new(files, listMatches, options, Reporter) : null;
        IEnumerable<LogRecord> records = watch?.Follow()
            ?? ReadAhead.Records(listener => new LogSource(files, options, listener).Records(), Reporter);
        foreach (LogRecord record in records)
        {
            yield return record;
        }

        Reporter.Finish();
    }

    private List<string> ResolveAndWatch(string path)
    {
        if (FolderAt(path, isLiteral: false) is not null || WatchFor(path) is not { } wildcard)
        {
            return ResolveFiles([path], areLiteral: false);
        }

        _wildcards.Add(wildcard);
        return ResolveFiles([path], areLiteral: false, _ =>
            WriteWarning($"No file matches '{Errors.Place(path, 0)}' yet. Waiting for one.")
        );
    }

    private static bool CanDelimit(char mark) =>
        mark is '\t' or (>= ' ' and <= '~' and not ('"' or '#')) && !char.IsLetterOrDigit(mark);

    private LogOptions ToLogOptions()
    {
        if (Pattern is not null && Format != LogFormat.Auto)
        {
            throw new ArgumentException("-Pattern is a format of its own. Give it or -Format, not both.");
        }

        Regex? pattern = Pattern is null ? null : PatternParser.Compile(Pattern);
        bool mayBeCsv = Pattern is null && Format is LogFormat.Auto or LogFormat.Csv;
        if (Delimiter is { } delimiter && !(mayBeCsv && CanDelimit(delimiter)))
        {
            throw new ArgumentException(
                "-Delimiter is for CSV files, and must be a tab, a space or an ASCII mark other than a quote or #."
            );
        }

        return new()
        {
            Format = Format,
            Pattern = pattern,
            Encoding = Encoding,
            Delimiter = Delimiter,
            TimeZone = TimeZone,
            OwnFormats = ParameterSetName is PathSet or LiteralPathSet
                ? OwnFormats.Load(FormatPath.Select(GetUnresolvedProviderPathFromPSPath))
                : [],
        };
    }

    /// <summary>Lets -Encoding be a name or a code page, as in PowerShell's own commands.</summary>
    [AttributeUsage(AttributeTargets.Property)]
    private sealed class EncodingNameAttribute : ArgumentTransformationAttribute
    {
        public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
        {
            if (Scalars.Unwrap(inputData) is not (string or int))
            {
                return inputData;
            }

            return Encodings.Named($"{inputData}")
                ?? throw new ArgumentTransformationMetadataException(
                    $"'{inputData}' is not an encoding. "
                        + "Try a name such as utf8 or windows-1251, or a code page such as 850."
                );
        }
    }
}
