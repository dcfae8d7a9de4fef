using System.Management.Automation;
using Ace.Logs;
using Ace.Records;

namespace Ace.PowerShell;

/// <summary>Every error record of the module. Scripts match on these ids, so they never change.</summary>
internal static class Errors
{
    public static ErrorRecord BadRecord(RecordException fault, string where, object? record) =>
        new(fault.At(where), fault.Fault.ToString(), fault.Fault == RecordFault.NotLearned ? ErrorCategory.ObjectNotFound : ErrorCategory.InvalidData, record);

    public static ErrorRecord BadFile(string? path, LogException fault) => new(
        new InvalidDataException(path is null ? fault.Message : $"{Place(path, fault.Line)}: {fault.Message}", fault.InnerException),
        fault.Fault.ToString(),
        fault.Fault switch
        {
            LogFault.UnreadableFile or LogFault.FileChanged => ErrorCategory.ReadError,
            LogFault.LimitExceeded or LogFault.PatternTimeout => ErrorCategory.LimitsExceeded,
            _ => ErrorCategory.InvalidData,
        },
        fault.Text ?? path);

    public static ErrorRecord MoreBadLines(string path, long count, long firstLine, long lastLine) => new(
        new InvalidDataException($"{Place(path, 0)}: {Wording.Count(count)} more lines could not be used, from line {firstLine} to line {lastLine}. "
            + "-Verbose shows each. If the format was mistaken, give -Format, -Delimiter or -Pattern."),
        "MoreBadLines",
        ErrorCategory.InvalidData,
        path);

    public static ErrorRecord PathNotFound(string path, bool isPattern) =>
        new(new FileNotFoundException($"No file {(isPattern ? "matches" : "is at")} '{Place(path, 0)}'.", path), "PathNotFound", ErrorCategory.ObjectNotFound, path);

    public static ErrorRecord NotAFile(string path) => new(
        new ArgumentException($"'{Place(path, 0)}' is not a file. For the files in a folder, end the path with a wildcard, as in logs/*.log."), "NotAFile", ErrorCategory.InvalidArgument, path);

    /// <summary>"app.log, line 12".</summary>
    public static string Place(string path, long line) => line > 0 ? $"{Wording.Printable(path, 400)}, line {line}" : Wording.Printable(path, 400);

    public static ErrorRecord NoUsableFields(RecordException fault) => new(fault, nameof(RecordFault.NoUsableFields), ErrorCategory.InvalidData, null);

    /// <summary>Gives the settings, or ends the command if making them throws an <see cref="ArgumentException"/>.</summary>
    public static T CheckSettings<T>(this Cmdlet command, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException fault)
        {
            command.ThrowTerminatingError(new(fault, "InvalidSetting", ErrorCategory.InvalidArgument, null));
            throw;
        }
    }

    public static ErrorRecord LearnedFieldLeftOut(IEnumerable<string> names) => new(
        new ArgumentException($"-Property or -ExcludeProperty leaves out fields that the detector has learned: {Wording.Names(names)}. Keep them, or make a new detector without them."),
        "LearnedFieldLeftOut",
        ErrorCategory.InvalidArgument,
        null);
}
