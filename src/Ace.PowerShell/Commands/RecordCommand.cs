using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that reads records. It owns their numbering, their errors and Ctrl+C.</summary>
public abstract class RecordCommand : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private bool _isPiped;
    private long _index;

    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    [AllowEmptyString]
    [AllowEmptyCollection]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] Property { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] ExcludeProperty { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    private protected CancellationToken Cancellation => _stop.Token;

    private protected Notation? Notation => Culture is null ? null : Notation.Of(Culture);

    public void Dispose()
    {
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void BeginProcessing() => _isPiped = MyInvocation.ExpectingInput;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected sealed override void ProcessRecord()
    {
        if (_isPiped)
        {
            Offer(InputObject);
        }
        else if (InputObject?.BaseObject is IList items && !ObjectReader.IsVector(items))
        {
            // -InputObject $records means each of them, as if they had been piped.
            foreach (object? item in items)
            {
                Cancellation.ThrowIfCancellationRequested();
                Offer(item is null ? null : PSObject.AsPSObject(item));
            }
        }
        else if (MyInvocation.BoundParameters.ContainsKey(nameof(InputObject)))
        {
            Offer(InputObject);
        }
    }

    protected override void StopProcessing() => _stop.Cancel();

    /// <summary>Handles one record. A <see cref="RecordException"/> from here becomes a non-terminating error.</summary>
    private protected abstract void Take(PSObject? input, long index);

    private protected void WriteFault(RecordException fault, long index, object? input) => WriteError(Errors.BadRecord(fault, $"Record {index}", input));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(PSObject? input)
    {
        long index = _index++;
        try
        {
            Take(input, index);
        }
        catch (RecordException fault)
        {
            WriteFault(fault, index, input);
        }
    }
}
