using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that gives one result for each record, as it arrives.</summary>
public abstract class EachRecordCommand : RecordCommand
{
    private ObjectReader? _reader;

    private protected FieldSelection Selection => field ??= new(Property, ExcludeProperty);

    /// <summary>The fields to read, if they are known.</summary>
    private protected virtual Schema? Schema => null;

    protected override void EndProcessing()
    {
        foreach (LogRecord record in ReadsFiles ? ReadFiles(ResolveFiles(), Culture ?? Schema?.Culture) : [])
        {
            Answer(record, null);
        }
    }

    /// <summary>A <see cref="RecordException"/> from here becomes a non-terminating error.</summary>
    private protected abstract object ResultFor(LogRecord record, PSObject? input);

    private protected sealed override void Take(PSObject? piped, long index)
    {
        LogRecord record = (_reader ??= new(Selection, Notation)).Read(piped, Schema);
        record.Index = index;
        Answer(record, piped);
    }

    private void Answer(LogRecord record, PSObject? piped)
    {
        try
        {
            WriteObject(ResultFor(record, RecordObjects.Behind(record, piped)));
        }
        catch (RecordException fault)
        {
            WriteFault(fault, record, piped);
        }
    }
}
