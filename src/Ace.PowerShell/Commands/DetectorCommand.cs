using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.Detection;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that takes records to a live detector.</summary>
public abstract class DetectorCommand : RecordCommand
{
    private ObjectReader _reader = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public Detector Detector { get; set; } = null!;

    /// <summary>Whether the detector learns the records. If it is empty, it then keeps this command's choice of fields.</summary>
    private protected abstract bool Learns { get; }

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
        FieldSelection selection = new(narrowed.IncludeFields, narrowed.ExcludeFields);
        if (narrowed != own && !(Learns && Detector.TryReconfigure(narrowed)))
        {
            CheckAgainstLearned(selection, new(own.IncludeFields, own.ExcludeFields));
        }

        _reader = new(selection, Notation);
    }

    protected override void EndProcessing() => WriteWarnings();

    private protected abstract void Take(LogRecord record, PSObject? input, long index);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected sealed override void Take(PSObject? input, long index)
    {
        Take(_reader.Read(input, Detector.SettledSchema), input, index);
        if (Detector.HasWarnings)
        {
            WriteWarnings();
        }
    }

    // A learned field that is not read would count as missing in every record.
    private void CheckAgainstLearned(FieldSelection selection, FieldSelection learnedWith)
    {
        if (Detector.Fields.Where(field => field.IsUsed && !selection.Includes(field.Name)).Select(field => field.Name).ToArray() is { Length: > 0 } lost)
        {
            ThrowTerminatingError(Errors.LearnedFieldLeftOut(lost));
        }

        foreach (string name in Property.Where(name => !WildcardPattern.ContainsWildcardCharacters(name) && !learnedWith.Includes(name)))
        {
            WriteWarning($"Field '{Wording.Printable(name)}' is not judged: the detector was set up without it.");
        }
    }

    private void WriteWarnings()
    {
        foreach (string warning in Detector.TakeWarnings())
        {
            WriteWarning(warning);
        }
    }
}
