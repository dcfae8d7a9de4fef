using System.Collections;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.PowerShell.Completion;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>
/// A command that takes records from the pipeline or from files. It owns their numbering and their errors.
/// </summary>
public abstract class RecordCommand : FileCommand
{
    private protected const string ObjectSet = "InputObject";

    private bool _isPiped;
    private long _index;

    [Parameter(ValueFromPipeline = true, ParameterSetName = ObjectSet)]
    [AllowNull]
    [AllowEmptyString]
    [AllowEmptyCollection]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(FieldCompleter))]
    public string[] Property { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(FieldCompleter))]
    public string[] ExcludeProperty { get; set; } = [];

    /// <summary>The fields that -Property and -ExcludeProperty choose.</summary>
    private protected FieldSelection Selection => field ??= new(Property, ExcludeProperty);

    private protected Notation? Notation => Notation.Of(Culture);

    private protected bool ReadsFiles => ParameterSetName is PathSet or LiteralPathSet;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _isPiped = MyInvocation.ExpectingInput;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected sealed override void ProcessRecord()
    {
        if (_isPiped)
        {
            Take(InputObject, _index++);
        }
        else if (InputObject?.BaseObject is IList items && !ObjectReader.IsVector(items))
        {
            // -InputObject $records means each of them, as if they had been piped.
            foreach (object? item in items)
            {
                Cancellation.ThrowIfCancellationRequested();
                Take(item is null ? null : PSObject.AsPSObject(item), _index++);
            }
        }
        else if (MyInvocation.BoundParameters.ContainsKey(nameof(InputObject)))
        {
            Take(InputObject, _index++);
        }
    }

    private protected abstract void Take(PSObject? piped, long index);

    private protected void WriteFault(RecordException fault, LogRecord record, PSObject? piped)
    {
        if (record.Path is { } path)
        {
            Reporter.OnBadLine(path, record.Line, () =>
                Errors.BadRecord(fault, Errors.Place(path, record.Line), RecordObjects.From(record))
            );
        }
        else
        {
            WriteError(Errors.BadRecord(fault, $"Record {record.Index}", piped));
        }
    }
}
