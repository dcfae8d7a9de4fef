using System.Management.Automation;
using Ace.Entities;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that takes records to a tracker.</summary>
public abstract class TrackerCommand : RecordCommand
{
    private ObjectReader _reader = null!;
    private FieldSelection _selection = null!;

    private protected EntityTracker Target { get; private set; } = null!;

    /// <summary>Whether an empty tracker keeps this command's choice of fields.</summary>
    private protected virtual bool ChoosesFields => true;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        Target = this.CheckSettings(GetTracker);
        TrackerOptions own = Target.Options,
            narrowed =
                own with
                {
                    IncludeFields = Property.Length > 0 ? Property : own.IncludeFields,
                    ExcludeFields = [.. own.ExcludeFields.Union(ExcludeProperty)],
                    Culture = Culture ?? own.Culture,
                };
        _selection = new(narrowed.IncludeFields, narrowed.ExcludeFields);
        if (
            Property.Length + ExcludeProperty.Length + (Culture is null ? 0 : 1) > 0
            && !(ChoosesFields && Target.TryReconfigure(narrowed))
            && this.CheckSettings(() => Target.Fields).Where(name => !_selection.Includes(name)).ToArray()
                is { Length: > 0 } lost
        )
        {
            ThrowTerminatingError(Errors.LearnedFieldLeftOut(lost));
        }

        _reader = new(_selection, Notation, own.TimeProperty is { } time ? [time] : []);
    }

    protected override void EndProcessing()
    {
        long index = 0;
        foreach (LogRecord record in ReadsFiles ? ReadFiles(ResolveFiles(), Culture ?? Target.Options.Culture) : [])
        {
            (record.Index, record.Selection) = (index++, _selection);
            Offer(record, null);
        }

        WriteNotices();
    }

    private protected abstract EntityTracker GetTracker();

    /// <summary>Handles one record. A <see cref="RecordException"/> from here becomes a non-terminating error.</summary>
    private protected virtual void Use(LogRecord record, PSObject? source) => Target.Add(record, source);

    private protected sealed override void Take(PSObject? piped, long index)
    {
        LogRecord record = _reader.Read(piped, Target.Options.Distance is null ? Target.SettledSchema : null);
        record.Index = index;
        Offer(record, piped);
    }

    private protected void WriteNotices()
    {
        Array.ForEach(Target.TakeWarnings(), WriteWarning);
        if (ScriptDistance.Of(Target.Options)?.TakeFailure() is { } failure)
        {
            WriteError(
                Errors.BadRecord(
                    new(RecordFault.InvalidDistance, failure),
                    "Some pairs were counted as far apart",
                    null
                )
            );
        }
    }

    private void Offer(LogRecord record, PSObject? piped)
    {
        try
        {
            var script = ScriptDistance.Of(Target.Options);
            PSObject? source = script is null ? piped : piped ?? RecordObjects.AsGiven(record);
            script?.Check(source);
            Use(record, source);
        }
        catch (RecordException fault)
        {
            WriteFault(fault, record, piped);
        }

        if (Target.HasWarnings)
        {
            WriteNotices();
        }
    }
}
