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
        _budget = this.CheckSettings(ToBudget);
        this.CheckSettings(() => Detector.RequireSigner(_budget));
        base.BeginProcessing();
    }

    private protected override void Use(LogRecord record, PSObject? piped) =>
        WriteObject(RecordObjects.From(Detector.Sign(record, _budget)));

    private PrivacyBudget? ToBudget()
    {
        if (Epsilon is { } epsilon)
        {
            return new PrivacyBudget(epsilon, Delta);
        }

        if (MyInvocation.BoundParameters.ContainsKey(nameof(Delta)))
        {
            throw new ArgumentException("-Delta adds no noise by itself. Give -Epsilon too.");
        }

        return null;
    }
}
