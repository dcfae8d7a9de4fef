using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>A command that needs all of its records at once.</summary>
public abstract class WholeInputCommand : RecordCommand
{
    private readonly List<LogRecord> _records = [];
    private readonly List<PSObject?> _inputs = [];
    private ObjectReader? _reader;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    /// <summary>Fields to read whatever -Property says.</summary>
    private protected virtual string[] ContextFields => [];

    private protected LogRecord[] AllRecords() =>
        ReadsFiles ? [.. ReadFiles(ResolveFiles(), Culture).Select(record => record.Copy())] : [.. _records];

    private protected PSObject? InputBehind(LogRecord record) =>
        RecordObjects.Behind(record, ReadsFiles ? null : _inputs[(int)record.Index]);

    private protected void Refuse(LogRecord record, RecordException fault) =>
        WriteFault(fault, record, InputBehind(record));

    private protected sealed override void Take(PSObject? piped, long index)
    {
        _records.Add(
            (_reader ??= new(new(Property, ExcludeProperty), Notation, ContextFields) { KeepsDigits = true })
                .Read(piped)
                .Copy()
        );
        _records[^1].Index = index;
        _inputs.Add(piped);
    }
}
