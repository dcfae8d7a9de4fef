using System.Globalization;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Detection;
using Ace.Logs;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that takes records to a live detector.</summary>
public abstract class DetectorCommand : EachRecordCommand
{
    private FieldSelection _modelSelection = null!;
    private ObjectReader _reader = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public Detector Detector { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    /// <summary>Whether an empty detector keeps this command's choice of fields.</summary>
    private protected abstract bool ChoosesFields { get; }

    private protected sealed override CultureInfo? ModelCulture => Detector.Options.Culture;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        DetectorOptions own = Detector.Options;
        DetectorOptions narrowed = own with
        {
            IncludeFields = Property.Length > 0 ? Property : own.IncludeFields,
            ExcludeFields = ExcludeProperty.Length > 0 ? [.. own.ExcludeFields, .. ExcludeProperty] : own.ExcludeFields,
            Culture = Culture ?? own.Culture,
        };
        _modelSelection = new(narrowed.IncludeFields, narrowed.ExcludeFields);
        if (narrowed != own && !(ChoosesFields && Detector.TryReconfigure(narrowed)))
        {
            CheckAgainstLearned(new(own.IncludeFields, own.ExcludeFields));
        }

        _reader = new(_modelSelection, Notation, own.ContextFields);
        Detector.ResetNotices();
    }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        WriteWarnings(Detector.TakeWarnings());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected sealed override LogRecord Read(PSObject? piped) => _reader.Read(piped, Detector.SettledSchema);

    private protected sealed override LogOptions AsLearned(LogOptions options) => options.For(Detector);

    private protected sealed override void PrepareFileRecord(LogRecord record, long index)
    {
        record.Index = index;
        record.Selection = _modelSelection;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected sealed override void AfterRecord()
    {
        if (Detector.HasWarnings)
        {
            WriteWarnings(Detector.TakeWarnings());
        }
    }

    private void CheckAgainstLearned(FieldSelection learnedWith)
    {
        RequireLearnedFields(Detector.Fields.Where(field => field.IsUsed).Select(field => field.Name), _modelSelection);
        foreach (string name in Property)
        {
            if (!WildcardPattern.ContainsWildcardCharacters(name) && !learnedWith.Includes(name))
            {
                WriteWarning($"Field '{Wording.Printable(name)}' is not judged: the detector was set up without it.");
            }
        }
    }
}
