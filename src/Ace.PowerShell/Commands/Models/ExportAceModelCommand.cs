using System.Management.Automation;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>Saves a model to a file, in one step.</summary>
[Cmdlet(VerbsData.Export, "AceModel", DefaultParameterSetName = PathSet, SupportsShouldProcess = true)]
public sealed class ExportAceModelCommand : AceCommand
{
    private const string ModelFirstSet = "ModelFirst";

    private AceModel? _taken;

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = PathSet)]
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = ModelFirstSet)]
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = LiteralPathSet)]
    [Alias("InputObject", "Detector")]
    public AceModel Model { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [Parameter(Mandatory = true, Position = 1, ParameterSetName = ModelFirstSet)]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = LiteralPathSet)]
    [Alias("PSPath", "LP")]
    public string? LiteralPath { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    protected override void ProcessRecord() => this.CheckSettings(TakeModel);

    protected override void EndProcessing()
    {
        string target = ResolveTarget(Path ?? LiteralPath!);
        if (NoClobber && File.Exists(target))
        {
            ThrowTerminatingError(Errors.FileExists(target));
        }

        if (_taken is not null && ShouldProcess(target, "Save the model"))
        {
            this.TrySave(target, () => this.CheckSettings(() => Models.Save(_taken, target)));
        }
    }

    private void TakeModel()
    {
        if (_taken is not null)
        {
            throw new ArgumentException(
                "A file holds one model, and more were given. Export each to its own, or use Merge-AceModel first."
            );
        }

        _taken = Model;
    }
}
