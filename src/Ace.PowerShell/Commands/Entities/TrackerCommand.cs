using System.Globalization;
using System.Management.Automation;
using Ace.Entities;
using Ace.Logs;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that takes records to a tracker.</summary>
public abstract class TrackerCommand : EachRecordCommand
{
    private ObjectReader _reader = null!;
    private FieldSelection _modelSelection = null!;

    private protected EntityTracker Target { get; private set; } = null!;

    /// <summary>Whether an empty tracker keeps this command's choice of fields.</summary>
    private protected virtual bool ChoosesFields => true;

    private protected sealed override CultureInfo? ModelCulture => Target.Options.Culture;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        Target = this.CheckSettings(GetTracker);
        TrackerOptions own = Target.Options;
        TrackerOptions narrowed = own with
        {
            IncludeFields = Property.Length > 0 ? Property : own.IncludeFields,
            ExcludeFields = [.. own.ExcludeFields.Union(ExcludeProperty)],
            Culture = Culture ?? own.Culture,
        };
        _modelSelection = new(narrowed.IncludeFields, narrowed.ExcludeFields);
        bool asksForChange = Property.Length > 0 || ExcludeProperty.Length > 0 || Culture is not null;
        if (asksForChange && !(ChoosesFields && Target.TryReconfigure(narrowed)))
        {
            RequireLearnedFields(this.CheckSettings(() => Target.Fields), _modelSelection);
        }

        _reader = new(_modelSelection, Notation, own.TimeProperty is { } time ? [time] : []);
    }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        WriteNotices();
    }

    private protected abstract EntityTracker GetTracker();

    /// <summary>Handles one record, with the object that a -Distance script would be given for it.</summary>
    private protected virtual void UseWithSource(LogRecord record, PSObject? source) => Target.Add(record, source);

    private protected sealed override LogRecord Read(PSObject? piped) =>
        _reader.Read(piped, Target.Options.Distance is null ? Target.SettledSchema : null);

    private protected sealed override LogOptions AsLearned(LogOptions options) => options.For(Target);

    private protected sealed override void PrepareFileRecord(LogRecord record, long index)
    {
        record.Index = index;
        record.Selection = _modelSelection;
    }

    private protected sealed override void Use(LogRecord record, PSObject? piped)
    {
        PSObject? source = piped;
        if (ScriptDistance.Of(Target.Options) is { } script)
        {
            source ??= RecordObjects.AsGiven(record);
            script.Check(source);
        }

        UseWithSource(record, source);
    }

    private protected sealed override void AfterRecord()
    {
        if (Target.HasWarnings)
        {
            WriteNotices();
        }
    }

    private protected void WriteNotices()
    {
        WriteWarnings(Target.TakeWarnings());
        if (ScriptDistance.Of(Target.Options)?.TakeFailure() is { } failure)
        {
            RecordException fault = new(RecordFault.InvalidDistance, failure);
            WriteError(Errors.BadRecord(fault, "Some pairs were counted as far apart", null));
        }
    }
}
