using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>Reads log files into typed records, finding each file's format by itself.</summary>
[Cmdlet(VerbsData.Import, "AceLog", DefaultParameterSetName = PathSet)]
[OutputType(typeof(PSObject))]
public sealed class ImportAceLogCommand : FileCommand
{
    private readonly List<string> _followed = [];
    private readonly BulkObjects _objects = new();
    private readonly KnownFiles _known = new();
    private readonly HashSet<string> _read = [];
    private readonly HashSet<string> _inFolders = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = LiteralPathSet)]
    [Alias("PSPath", "LP")]
    public override string[] LiteralPath { get; set; } = [];

    [Parameter]
    public SwitchParameter Wait { get; set; }

    private protected override bool Follows => Wait;

    protected override void ProcessRecord()
    {
        // Following never ends, so it starts only once all the piped files are known.
        if (Wait)
        {
            _followed.AddRange(ResolveFiles());
        }
        else
        {
            WriteRecords(WithoutRepeats(ResolveFiles()));
        }
    }

    protected override void EndProcessing() => WriteRecords(KnownFiles.Distinct(_followed));

    private protected override List<string> FilesInFolder(string folder, string given)
    {
        List<string> files = base.FilesInFolder(folder, given);
        _inFolders.UnionWith(files.Select(_known.PathOf));
        return files;
    }

    /// <summary>Get-ChildItem -Recurse gives a folder and then its files, which must not be read again.</summary>
    private List<string> WithoutRepeats(List<string> files) =>
        [.. files.Where(file => _read.Add(_known.PathOf(file)) || !_inFolders.Contains(_known.PathOf(file)))];

    private void WriteRecords(List<string> files)
    {
        foreach (LogRecord record in ReadFiles(files, Culture))
        {
            WriteObject(_objects.From(record));
        }
    }
}
