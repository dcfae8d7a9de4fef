using System.Management.Automation;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>
/// Makes one model of many, holding one at a time. Any fault ends it, because a merge of some would pass for a merge of
/// all.
/// </summary>
[Cmdlet(VerbsData.Merge, "AceModel", DefaultParameterSetName = ModelSet)]
[OutputType(typeof(AceModel))]
public sealed class MergeAceModelCommand : AceCommand
{
    private const string ModelSet = "Model";

    private AceModel? _merged;
    private int _count;

    [Parameter(
        Mandatory = true,
        Position = 0,
        ValueFromPipeline = true,
        ValueFromRemainingArguments = true,
        ParameterSetName = ModelSet
    )]
    [Alias("InputObject", "Detector")]
    public AceModel[] Model { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = LiteralPathSet)]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    protected override void ProcessRecord()
    {
        if (ParameterSetName == ModelSet)
        {
            foreach (AceModel model in Model)
            {
                Add(model, $"Model {_count}");
            }

            return;
        }

        bool areLiteral = ParameterSetName == LiteralPathSet;
        foreach (string file in ResolveFiles(areLiteral ? LiteralPath : Path, areLiteral, ThrowTerminatingError))
        {
            Add(ModelFiles.Load(file, ThrowTerminatingError)!, Errors.Place(file, 0));
        }
    }

    protected override void EndProcessing()
    {
        if (_merged is null)
        {
            WriteWarning("There were no models to merge.");
            return;
        }

        WriteObject(_merged);
    }

    private void Add(AceModel model, string name)
    {
        Cancellation.ThrowIfCancellationRequested();
        _merged = this.CheckSettings(() => Models.Accumulate(_merged, model), name);
        _count++;
    }
}
