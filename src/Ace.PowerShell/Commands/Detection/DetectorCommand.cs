using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Detection;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that takes records to a live detector.</summary>
public abstract class DetectorCommand : RecordCommand
{
    private FieldSelection _selection = null!;
    private ObjectReader _reader = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public Detector Detector { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    /// <summary>Whether an empty detector keeps this command's choice of fields.</summary>
    private protected abstract bool ChoosesFields { get; }

    private protected override IReadOnlyDictionary<string, Field>? FixedFields => Detector.BorrowedFields;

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
        _selection = new(narrowed.IncludeFields, narrowed.ExcludeFields);
        if (narrowed != own && !(ChoosesFields && Detector.TryReconfigure(narrowed)))
        {
            CheckAgainstLearned(new(own.IncludeFields, own.ExcludeFields));
        }

        _reader = new(_selection, Notation, own.ContextFields);
        Detector.ResetNotices();
    }

    protected override void EndProcessing()
    {
        if (ReadsFiles)
        {
            UseFiles();
        }

        WriteWarnings();
    }

    /// <summary>Handles one record. A <see cref="RecordException"/> from here becomes a non-terminating error.</summary>
    private protected abstract void Use(LogRecord record, PSObject? piped);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected sealed override void Take(PSObject? piped, long index)
    {
        LogRecord record = _reader.Read(piped, Detector.SettledSchema);
        record.Index = index;
        Offer(record, piped);
    }

    private void UseFiles()
    {
        long index = 0;
        foreach (LogRecord record in ReadFiles(ResolveFiles(), Culture ?? Detector.Options.Culture))
        {
            (record.Index, record.Selection) = (index++, _selection);
            Offer(record, null);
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

        if (Detector.HasWarnings)
        {
            WriteWarnings();
        }
    }

    // A learned field that is not read would count as missing in every record.
    private void CheckAgainstLearned(FieldSelection learnedWith)
    {
        if (
            Detector
                .Fields.Where(field => field.IsUsed && !_selection.Includes(field.Name))
                .Select(field => field.Name)
                .ToArray() is
            { Length: > 0 } lost
        )
        {
            ThrowTerminatingError(Errors.LearnedFieldLeftOut(lost));
        }

        foreach (
            string name in Property.Where(name =>
                !WildcardPattern.ContainsWildcardCharacters(name) && !learnedWith.Includes(name)
            )
        )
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
