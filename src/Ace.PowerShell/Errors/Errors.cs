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
                $"{Place(path, 0)}: {Wording.Count(count)} more lines could not be used, from line {firstLine} to line {lastLine}. "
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

    public static ErrorRecord NotAFile(string path) =>
        new(
            new ArgumentException(
                $"'{Place(path, 0)}' is not a file. For the files in a folder, end the path with a wildcard, as in logs/*.log."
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

    public static ErrorRecord BadTarget(string path, bool isFolder) =>
        isFolder
            ? new(
                new ArgumentException($"'{Place(path, 0)}' is a folder. Name a file in it."),
                "NotAFile",
                ErrorCategory.InvalidArgument,
                path
            )
            : new(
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
                $"'{Place(path, 0)}' exists and is not an .html file, so it is kept. Name the report to write, as in report.html."
            ),
            "FileExists",
            ErrorCategory.ResourceExists,
            path
        );

    public static ErrorRecord NotAResult(PSObject given) =>
        new(
            new ArgumentException(
                $"A report is made of the results of Find-AceAnomaly, Test-AceAnomaly, Find-HeavyEntity and Find-NearDuplicate, and this has the type {Wording.Printable(given.TypeNames.FirstOrDefault())}. "
                    + "Pipe records through one of those first, and its results in as they are, without Select-Object -Property, Format-Table or -Quiet."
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

    /// <summary>A model brings its own settings, and one given beside it would be ignored without a word.</summary>
    /// <exception cref="ArgumentException">The model's parameter is bound, and so is another that is not allowed with it.</exception>
    public static void RefuseBeside(this PSCmdlet command, string model, params string[] allowed)
    {
        Dictionary<string, object> bound = command.MyInvocation.BoundParameters;
        if (
            bound.ContainsKey(model)
            && bound
                .Keys.Except([model, .. allowed])
                .FirstOrDefault(name => command.GetType().GetProperty(name) is not null)
                is { } setting
        )
        {
            throw new ArgumentException($"-{model} brings its own settings, so -{setting} cannot be given with it.");
        }
    }

    /// <summary>
    /// An exception that ends the script, as <c>throw</c> does. After a command's usual terminating error a script goes on,
    /// and a scheduled one exits with 0.
    /// </summary>
    public static RuntimeException EndScript(this PSCmdlet command, ErrorRecord error)
    {
        string id = $"{error.FullyQualifiedErrorId},{command.GetType().FullName}";
        ErrorRecord named = new(error.Exception, id, error.CategoryInfo.Category, error.TargetObject);
        return new(error.Exception.Message, error.Exception, named) { WasThrownFromThrowStatement = true };
    }

    public static void CheckSettings(this Cmdlet command, Action check) =>
        command.CheckSettings(() =>
        {
            check();
            return true;
        });

    /// <summary>Gives what is made, or ends the command if a setting is impossible or a model refuses.</summary>
    public static T CheckSettings<T>(this Cmdlet command, Func<T> make, string? subject = null)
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
        catch (RecordException fault)
        {
            command.ThrowTerminatingError(new(fault, fault.Fault.ToString(), ErrorCategory.InvalidData, null));
            throw;
        }
        catch (ModelException fault)
        {
            command.ThrowTerminatingError(Refused(fault, subject));
            throw;
        }
    }

    public static ErrorRecord LearnedFieldLeftOut(IEnumerable<string> names) =>
        new(
            new ArgumentException(
                $"-Property or -ExcludeProperty leaves out fields that the model has learned: {Wording.Names(names)}. Keep them, or make a new model without them."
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
