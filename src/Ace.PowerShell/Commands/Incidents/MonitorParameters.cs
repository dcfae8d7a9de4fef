using System.Management.Automation;
using Ace.PowerShell.Completion;

namespace Ace.PowerShell.Commands;

// Find-AceIncident has these too: see Ace.PowerShell.csproj.
public sealed partial class NewAceMonitorCommand
{
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] Baseline { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(FieldCompleter))]
    public string? Session { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(FieldCompleter))]
    public string[] GroupBy { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(FieldCompleter))]
    public string? TimeProperty { get; set; }

    [Parameter]
    [ValidateRange(0, 100)]
    public int? MinSeverity { get; set; }

    [Parameter]
    [SupportsWildcards]
    [AllowEmptyCollection]
    [ValidateNotNull]
    public string[] Ignore { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] IgnorePath { get; set; } = [];
}
