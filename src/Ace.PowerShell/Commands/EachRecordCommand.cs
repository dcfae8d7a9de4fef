using System.Globalization;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>
/// A command that uses each record as it arrives, from the pipeline or from files. A bad record costs only itself.
/// </summary>
public abstract class EachRecordCommand : RecordCommand
{
    /// <summary>How files spell numbers and dates when -Culture does not say.</summary>
    private protected virtual CultureInfo? ModelCulture => null;

    protected override void EndProcessing()
    {
        if (!ReadsFiles)
        {
            return;
        }

        long index = 0;
        foreach (LogRecord record in ReadFiles(ResolveFiles(), Culture ?? ModelCulture))
        {
            PrepareFileRecord(record, index++);
            Offer(record, null);
        }
    }

    /// <summary>The record of a piped object. It need be valid only until the next.</summary>
    private protected abstract LogRecord Read(PSObject? piped);

    /// <summary>Adjusts a file's record before it is used. It comes with every field of its line.</summary>
    private protected virtual void PrepareFileRecord(LogRecord record, long index) { }

    /// <summary>
    /// Handles one record. A <see cref="RecordException"/> from here becomes a non-terminating error.
    /// </summary>
    private protected abstract void Use(LogRecord record, PSObject? piped);

    /// <summary>Runs after each record, even one that was refused.</summary>
    private protected virtual void AfterRecord() { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected sealed override void Take(PSObject? piped, long index)
    {
        LogRecord record = Read(piped);
        record.Index = index;
        Offer(record, piped);
    }

    /// <summary>Ends the command if a learned field would not be read: it would be missing in every record.</summary>
    private protected void RequireLearnedFields(IEnumerable<string> learned, FieldSelection selection)
    {
        string[] leftOut = [.. learned.Where(name => !selection.Includes(name))];
        if (leftOut.Length > 0)
        {
            ThrowTerminatingError(Errors.LearnedFieldLeftOut(leftOut));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(LogRecord record, PSObject? piped)
    {
        try
        {
            Use(record, piped);
        }
        catch (RecordException fault)
        {
            WriteFault(fault, record, piped);
        }

        AfterRecord();
    }
}
