using System.Management.Automation;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>Loads saved models.</summary>
[Cmdlet(VerbsData.Import, "AceModel", DefaultParameterSetName = PathSet)]
[OutputType(typeof(AceModel))]
public sealed class ImportAceModelCommand : AceCommand
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = LiteralPathSet)]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    protected override void ProcessRecord()
    {
        bool areLiteral = ParameterSetName == LiteralPathSet;
        foreach (string file in ResolveFiles(areLiteral ? LiteralPath : Path, areLiteral))
        {
            if (ModelFiles.Load(file, WriteError) is { } model)
            {
                WriteObject(model);
            }
        }
    }
}
