using System.Management.Automation;
using Ace.Detection;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Hashes records at their source, so that only their buckets travel.</summary>
[Cmdlet(VerbsData.ConvertTo, "AceSignature", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(PSObject))]
public sealed class ConvertToAceSignatureCommand : DetectorCommand
{
    private PrivacyBudget? _budget;

    [Parameter]
    public double? Epsilon { get; set; }

    [Parameter]
    public double Delta { get; set; } = 1e-6;

    private protected override bool ChoosesFields => true;

    protected override void BeginProcessing()
    {
        _budget = this.CheckSettings(() =>
            Epsilon is { } epsilon ? new PrivacyBudget(epsilon, Delta)
            : MyInvocation.BoundParameters.ContainsKey(nameof(Delta))
                ? throw new ArgumentException("-Delta adds no noise by itself. Give -Epsilon too.")
            : null
        );
        this.CheckSettings(() => Detector.RequireSigner(_budget));
        base.BeginProcessing();
    }

    private protected override void Use(LogRecord record, PSObject? piped) =>
        WriteObject(RecordObjects.From(Detector.Sign(record, _budget)));
}
