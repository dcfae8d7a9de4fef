using System.Management.Automation;
using Ace.Records;
using Ace.Storage;

namespace Ace.PowerShell;

/// <summary>The ways in which a command refuses its settings, or ends.</summary>
internal static class CommandChecks
{
    /// <summary>A model brings its own settings, and one given beside it would be ignored without a word.</summary>
    /// <exception cref="ArgumentException">
    /// The model's parameter is bound, and so is another that is not allowed with it.
    /// </exception>
    public static void RefuseBeside(this PSCmdlet command, string model, params string[] allowed)
    {
        Dictionary<string, object> bound = command.MyInvocation.BoundParameters;
        if (!bound.ContainsKey(model))
        {
            return;
        }

        // The common parameters, such as -Verbose, are no properties of the command.
        string? setting = bound
            .Keys.Except([model, .. allowed])
            .FirstOrDefault(name => command.GetType().GetProperty(name) is not null);
        if (setting is not null)
        {
            throw new ArgumentException($"-{model} brings its own settings, so -{setting} cannot be given with it.");
        }
    }

    /// <summary>
    /// An exception that ends the script, as <c>throw</c> does. After a command's usual terminating error a script goes
    /// on, and a scheduled one exits with 0.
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
            command.ThrowTerminatingError(Errors.InvalidSetting(fault));
            throw;
        }
        catch (RecordException fault)
        {
            command.ThrowTerminatingError(Errors.BadInput(fault));
            throw;
        }
        catch (ModelException fault)
        {
            command.ThrowTerminatingError(Errors.Refused(fault, subject));
            throw;
        }
    }
}
