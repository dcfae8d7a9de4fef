using System.Management.Automation;
using Ace.Records;

namespace Ace.PowerShell;

/// <summary>Every error record of the module. Scripts match on these ids, so they never change.</summary>
internal static class Errors
{
    public static ErrorRecord BadRecord(RecordException fault, string where, object? record) =>
        new(fault.At(where), fault.Fault.ToString(), fault.Fault == RecordFault.NotLearned ? ErrorCategory.ObjectNotFound : ErrorCategory.InvalidData, record);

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
