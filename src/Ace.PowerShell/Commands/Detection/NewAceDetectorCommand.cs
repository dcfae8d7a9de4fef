using System.Collections;
using System.Globalization;
using System.Management.Automation;
using Ace.Detection;
using Ace.PowerShell.Completion;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Makes an empty detector.</summary>
[Cmdlet(VerbsCommon.New, "AceDetector")]
[OutputType(typeof(Detector))]
public sealed partial class NewAceDetectorCommand : PSCmdlet, IDetectorParameters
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

    protected override void EndProcessing() => WriteObject(this.CheckSettings(((IDetectorParameters)this).NewDetector));
}
