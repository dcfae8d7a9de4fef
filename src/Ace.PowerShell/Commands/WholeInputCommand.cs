using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that needs all of its records at once.</summary>
public abstract class WholeInputCommand : RecordCommand
{
    private readonly RecordBuffer _buffer = new();
    private ObjectReader? _reader;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    /// <summary>Fields to read whatever -Property says.</summary>
    private protected virtual string[] ContextFields => [];

    private protected LogRecord[] AllRecords() =>
        ReadsFiles ? [.. ReadFiles(ResolveFiles(), Culture).Select(record => record.Copy())] : [.. _buffer.Records];

    private protected PSObject? InputBehind(LogRecord record) =>
        RecordObjects.Behind(record, ReadsFiles ? null : _buffer.ObjectAt((int)record.Index));

    private protected void Refuse(LogRecord record, RecordException fault) =>
        WriteFault(fault, record, InputBehind(record));

    private protected sealed override void Take(PSObject? piped, long index)
    {
        _reader ??= new(Selection, Notation, ContextFields) { KeepsDigits = true };
        _buffer.Add(_reader.Read(piped), piped, index);
    }
}
