using System.Globalization;
using System.Management.Automation;
using Ace.Entities;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Makes an empty tracker.</summary>
[Cmdlet(VerbsCommon.New, "HeavyEntityTracker")]
[OutputType(typeof(EntityTracker))]
public sealed partial class NewHeavyEntityTrackerCommand : PSCmdlet, ITrackerParameters
{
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

    [Parameter]
    [ValidateNotNull]
    public EntityTracker? Like { get; set; }

    protected override void EndProcessing() => WriteObject(this.CheckSettings(NewTrackerOrTwin));

    private EntityTracker NewTrackerOrTwin()
    {
        this.RefuseBeside(nameof(Like));
        return Like?.CreateTwin() ?? ((ITrackerParameters)this).NewTracker();
    }
}
