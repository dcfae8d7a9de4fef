using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Text;
using Ace.Common;
using Ace.PowerShell.Reading;
using Ace.Records;
using Ace.Reports;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>Writes results as one HTML file that works offline.</summary>
[Cmdlet(VerbsData.Export, "AceReport", DefaultParameterSetName = PathSet, SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportAceReportCommand : AceCommand
{
    private ReportContents _contents = null!;
    private ResultReader _reader = null!;
    private string _target = "";

    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    public PSObject? InputObject { get; set; }

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = LiteralPathSet)]
    [Alias("PSPath", "LP")]
    public string? LiteralPath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Title { get; set; } = "Ace report";

    [Parameter]
    [ValidateRange(1, 100_000)]
    public int Top { get; set; } = 100;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TimeProperty { get; set; }

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    [Parameter]
    public SwitchParameter ShowSecrets { get; set; }

    // The target is checked before the search upstream begins, which may take minutes.
    protected override void BeginProcessing()
    {
        _target = ResolveTarget(Path ?? LiteralPath!);
        if (File.Exists(_target) && (NoClobber || !MayReplace(_target)))
        {
            ThrowTerminatingError(NoClobber ? Errors.FileExists(_target) : Errors.NotAReport(_target));
        }

        _contents = new(Top);
        _reader = new(_contents, TimeProperty, Notation.Of(Culture)) { ShowsSecrets = ShowSecrets };
    }

    protected override void ProcessRecord() => Take(InputObject);

    protected override void EndProcessing()
    {
        WarnOfGaps();
        if (!ShouldProcess(_target, "Write the report"))
        {
            return;
        }

        this.TrySave(_target, () => AtomicFile.Write(_target, WritePage));
        if (PassThru)
        {
            WriteObject(new FileInfo(_target));
        }
    }

    // In the other commands a path in this place names a log to read, so `Export-AceReport app.log` is an easy slip.
    private static bool MayReplace(string file)
    {
        FileInfo info = new(file);
        return info.Length == 0 || info.Extension.StartsWith(".htm", StringComparison.OrdinalIgnoreCase);
    }

    private void WarnOfGaps()
    {
        if (_contents.IsEmpty)
        {
            WriteWarning(
                "The report is empty, because no results were given. Either an earlier command failed, "
                    + "or it found nothing: without -All, Find-AceAnomaly gives only anomalies."
            );
        }

        if (_reader.WhyUndated is { } why && (TimeProperty is not null || _reader.HasTimeField))
        {
            WriteWarning(
                "The chart goes by record and not by time, "
                    + $"because {Wording.Count(_contents.Scores.Undated)} of {Wording.Count(_contents.Scores.Count)} "
                    + $"have none. {why}"
            );
        }

        if (_contents.Scores.Count > 0 && Chart.Script is null)
        {
            WriteWarning(
                "The report has no chart, because this copy of Ace was built without npm, "
                    + "which fetches the chart library."
            );
        }
    }

    private void WritePage(Stream file) =>
        file.Write(Encoding.UTF8.GetBytes(ReportPage.Render(_contents, Title).ToString()));

    private void Take(PSObject? given)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (given?.BaseObject is IList results)
        {
            foreach (object? result in results)
            {
                Take(result is null ? null : PSObject.AsPSObject(result));
            }
        }
        else if (given is not null && !_reader.TryAdd(given))
        {
            ThrowTerminatingError(Errors.NotAResult(given));
        }
    }
}
