using System.Collections;
using System.Management.Automation;
using Ace.Detection;
using Ace.PowerShell.Completion;
using Ace.Records;

namespace Ace.PowerShell.Commands;

// A detector's settings. The build gives FindAceAnomalyCommand the same: see Ace.PowerShell.csproj.
public sealed partial class NewAceDetectorCommand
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
}
