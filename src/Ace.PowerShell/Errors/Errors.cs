using System.Management.Automation;
using Ace.Common;
using Ace.Logs;
using Ace.Records;
using Ace.Storage;

namespace Ace.PowerShell;

/// <summary>Every error record of the module. Scripts match on these ids, so they never change.</summary>
internal static class Errors
{
    public static ErrorRecord BadRecord(RecordException fault, string where, object? record) =>
        new(
            fault.At(where),
            fault.Fault.ToString(),
            fault.Fault == RecordFault.NotLearned ? ErrorCategory.ObjectNotFound : ErrorCategory.InvalidData,
            record
        );

    public static ErrorRecord BadFile(string? path, LogException fault) =>
        new(
            new InvalidDataException(
                path is null ? fault.Message : $"{Place(path, fault.Line)}: {fault.Message}",
                fault.InnerException
            ),
            fault.Fault.ToString(),
            fault.Fault switch
            {
                LogFault.UnreadableFile or LogFault.FileChanged => ErrorCategory.ReadError,
                LogFault.LimitExceeded or LogFault.PatternTimeout => ErrorCategory.LimitsExceeded,
                _ => ErrorCategory.InvalidData,
            },
            fault.Text ?? path
        );

    public static ErrorRecord MoreBadLines(string path, long count, long firstLine, long lastLine) =>
        new(
            new InvalidDataException(
                $"{Place(path, 0)}: {Wording.Count(count)} more lines could not be used, "
                    + $"from line {firstLine} to line {lastLine}. "
                    + "-Verbose shows each. If the format was mistaken, give -Format, -Delimiter or -Pattern."
            ),
            "MoreBadLines",
            ErrorCategory.InvalidData,
            path
        );

    public static ErrorRecord PathNotFound(string path, bool isPattern) =>
        new(
            new FileNotFoundException($"No file {(isPattern ? "matches" : "is at")} '{Place(path, 0)}'.", path),
            "PathNotFound",
            ErrorCategory.ObjectNotFound,
            path
        );

    public static ErrorRecord NoLogsInFolder(string path) =>
        new(
            new FileNotFoundException($"The folder '{Place(path, 0)}' has no logs in it, or only empty ones.", path),
            "PathNotFound",
            ErrorCategory.ObjectNotFound,
            path
        );

    public static ErrorRecord NotAFile(string path) =>
        new(
            new ArgumentException(
                $"'{Place(path, 0)}' is not a file. "
                    + "For the files in a folder, end the path with a wildcard, as in models/*.ace."
            ),
            "NotAFile",
            ErrorCategory.InvalidArgument,
            path
        );

    /// <summary>"app.log, line 12".</summary>
    public static string Place(string path, long line) =>
        line > 0 ? $"{Wording.Printable(path, 400)}, line {line}" : Wording.Printable(path, 400);

    public static ErrorRecord NoUsableFields(RecordException fault) =>
        new(fault, nameof(RecordFault.NoUsableFields), ErrorCategory.InvalidData, null);

    public static ErrorRecord TargetIsFolder(string path) =>
        new(
            new ArgumentException($"'{Place(path, 0)}' is a folder. Name a file in it."),
            "NotAFile",
            ErrorCategory.InvalidArgument,
            path
        );

    public static ErrorRecord TargetHasNoFolder(string path) =>
        new(
            new DirectoryNotFoundException($"There is no folder for '{Place(path, 0)}'. Make it first."),
            "PathNotFound",
            ErrorCategory.ObjectNotFound,
            path
        );

    public static ErrorRecord FileExists(string path) =>
        new(
            new IOException($"'{Place(path, 0)}' exists, and -NoClobber was given."),
            "FileExists",
            ErrorCategory.ResourceExists,
            path
        );

    public static ErrorRecord NotAReport(string path) =>
        new(
            new IOException(
                $"'{Place(path, 0)}' exists and is not an .html file, so it is kept. "
                    + "Name the report to write, as in report.html."
            ),
            "FileExists",
            ErrorCategory.ResourceExists,
            path
        );

    public static ErrorRecord NotAResult(PSObject given) =>
        new(
            new ArgumentException(
                "A report is made of the results of Find-AceIncident, Find-AceAnomaly, Test-AceAnomaly, "
                    + "Find-HeavyEntity and Find-NearDuplicate, "
                    + $"and this has the type {Wording.Printable(given.TypeNames.FirstOrDefault())}. "
                    + "Pipe records through one of those first, and its results in as they are, "
                    + "without Select-Object -Property, Format-Table or -Quiet."
            ),
            "NotAResult",
            ErrorCategory.InvalidType,
            given
        );

    public static ErrorRecord BadModelFile(string path, Exception fault) =>
        fault switch
        {
            ModelException refusal => Refused(refusal, Place(path, 0)),
            TimeoutException => new(
                new TimeoutException($"{Place(path, 0)}: {fault.Message}"),
                "StateInUse",
                ErrorCategory.ResourceBusy,
                path
            ),
            _ => new(
                new IOException($"{Place(path, 0)}: {fault.Message}", fault),
                nameof(LogFault.UnreadableFile),
                ErrorCategory.ReadError,
                path
            ),
        };

    public static ErrorRecord BadIgnoreFile(string path, Exception fault) =>
        fault is FormatException
            ? new(fault, "InvalidIgnoreFile", ErrorCategory.InvalidData, path)
            : BadModelFile(path, fault);

    public static ErrorRecord NoBaseline(string paths) =>
        new(
            new ArgumentException($"The baseline has no records that could be read: {Place(paths, 0)}."),
            "NoBaseline",
            ErrorCategory.InvalidArgument,
            paths
        );

    public static ErrorRecord NotAnIncident(PSObject given) =>
        new(
            new ArgumentException(
                $"This is no incident: it has the type {Wording.Printable(given.TypeNames.FirstOrDefault())}, and lacks an Id, a Title "
                    + "or a Severity. Pipe in the results of Find-AceIncident, without Format-Table."
            ),
            "NotAnIncident",
            ErrorCategory.InvalidType,
            given
        );

    public static ErrorRecord CannotSave(string path, Exception fault) =>
        new(
            new IOException(
                $"{Place(path, 0)} was not saved, and any earlier file there is unchanged. {fault.Message}",
                fault
            ),
            "CannotSave",
            ErrorCategory.WriteError,
            path
        );

    public static ErrorRecord InvalidSetting(ArgumentException fault) =>
        new(fault, "InvalidSetting", ErrorCategory.InvalidArgument, null);

    /// <summary>A fault of the records as a whole, where no one of them is to blame.</summary>
    public static ErrorRecord BadInput(RecordException fault) =>
        new(fault, fault.Fault.ToString(), ErrorCategory.InvalidData, null);

    public static ErrorRecord LearnedFieldLeftOut(IEnumerable<string> names) =>
        new(
            new ArgumentException(
                "-Property or -ExcludeProperty leaves out fields that the model has learned: "
                    + $"{Wording.Names(names)}. Keep them, or make a new model without them."
            ),
            "LearnedFieldLeftOut",
            ErrorCategory.InvalidArgument,
            null
        );

    public static ErrorRecord Refused(ModelException fault, string? subject) =>
        new(
            subject is null ? fault : new ModelException(fault.Fault, $"{subject}: {fault.Message}"),
            fault.Fault.ToString(),
            fault.Fault is ModelFault.NotSupported or ModelFault.ModelMismatch
                ? ErrorCategory.InvalidOperation
                : ErrorCategory.InvalidData,
            subject
        );
}
