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
public sealed class NewAceDetectorCommand : PSCmdlet, IDetectorParameters
{
    [Parameter]
    [ArgumentCompleter(typeof(FieldKindCompleter))]
    public IDictionary? FieldKind { get; set; }

    [Parameter]
    public HashFamily HashFamily { get; set; }

    [Parameter]
    public int? Bits { get; set; }

    [Parameter]
    public int? Tables { get; set; }

    [Parameter]
    public double FalseAlarmRate { get; set; } = DetectorOptions.DefaultFalseAlarmRate;

    [Parameter]
    public long Seed { get; set; }

    [Parameter]
    [HalfLife]
    public HalfLife? HalfLife { get; set; }

    [Parameter]
    public int? Window { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TimeProperty { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] GroupBy { get; set; } = [];

    [Parameter]
    public int MaxGroups { get; set; } = DetectorOptions.DefaultMaxGroups;

    [Parameter]
    public int Shingle { get; set; } = 1;

    [Parameter]
    [ValidateNotNull]
    public Detector? Like { get; set; }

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
