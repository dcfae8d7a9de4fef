using System.Management.Automation;
using Ace.Storage;

namespace Ace.PowerShell;

/// <summary>Loading and saving, with their faults as error records.</summary>
internal static class ModelFiles
{
    public static AceModel? Load(string path, Action<ErrorRecord> onError)
    {
        try
        {
            return Models.Load(path);
        }
        catch (Exception fault) when (fault is ModelException or IOException or UnauthorizedAccessException)
        {
            onError(Errors.BadModelFile(path, fault));
            return null;
        }
    }

    public static void TrySave(this Cmdlet command, string path, Action save)
    {
        try
        {
            save();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            command.ThrowTerminatingError(Errors.CannotSave(path, fault));
        }
    }
}
