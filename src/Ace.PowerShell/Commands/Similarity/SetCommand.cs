using System.Management.Automation;
using Ace.Logs;
using Ace.PowerShell.Reading;
using Ace.Records;
using Ace.Similarity;

namespace Ace.PowerShell.Commands;

/// <summary>A command that makes sets of items, of text and of files.</summary>
public abstract class SetCommand : RecordCommand
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    public int? ShingleSize { get; set; }

    [Parameter]
    public ShingleUnit? ShingleUnit { get; set; }

    [Parameter]
    public SwitchParameter CaseSensitive { get; set; }

    [Parameter]
    public long Seed { get; set; }

    /// <summary>A parameter speaks of records, so a file is not just its text.</summary>
    private protected bool NamesRecords =>
        !Selection.IsAll || Format != LogFormat.Auto || Pattern is not null || Delimiter is not null;

    private protected SketchOptions TextOptions =>
        new()
        {
            ShingleSize = ShingleSize,
            ShingleUnit = ShingleUnit ?? default,
            CaseSensitive = CaseSensitive,
            Seed = Seed,
        };

    /// <summary>The path of a piped file or folder that stands for its contents.</summary>
    private protected string? FileBehind(PSObject? piped) =>
        Selection.IsAll ? (piped?.BaseObject as FileSystemInfo)?.FullName : null;

    private protected ObjectReader NewReader(params string[] context) =>
        new(Selection, Notation, context) { KeepsDigits = true };

    /// <summary>The shingles of a file, or null after an error.</summary>
    private protected ulong[]? ReadText(LogEntry entry, SketchOptions options)
    {
        ItemSet set = new(options);
        return TextFile.TryRead(entry, Encoding, Reporter, set.AddLine) ? set.EndText().Take() : null;
    }
}
