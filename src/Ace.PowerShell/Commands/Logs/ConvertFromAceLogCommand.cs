using System.Diagnostics;
using System.Globalization;
using System.Management.Automation;
using Ace.Logs;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Reads the raw lines of a log from the pipeline into typed records, as if they were a file.</summary>
[Cmdlet(VerbsData.ConvertFrom, "AceLog")]
[OutputType(typeof(PSObject))]
public sealed class ConvertFromAceLogCommand : AceCommand
{
    private static readonly TimeSpan s_waitForFirstLines = TimeSpan.FromSeconds(2);

    private readonly Stopwatch _sinceFirstLine = new();
    private FileReporter _reporter = null!;
    private LineFeed _feed = null!;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [AllowNull]
    [AllowEmptyString]
    [AllowEmptyCollection]
    public string[] InputObject { get; set; } = [];

    [Parameter]
    [ZoneName]
    [ValidateNotNull]
    public TimeZoneInfo? TimeZone { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] FormatPath { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    protected override void BeginProcessing()
    {
        _reporter = new(this, Cancellation);
        _feed = new(this.CheckSettings(ToLogOptions), _reporter);
    }

    protected override void ProcessRecord()
    {
        _sinceFirstLine.Start();
        foreach (string? line in InputObject ?? [])
        {
            Write(_feed.Add(line ?? "", isSlow: _sinceFirstLine.Elapsed > s_waitForFirstLines));
        }
    }

    protected override void EndProcessing()
    {
        Write(_feed.Finish());
        _reporter.Finish();
    }

    private LogOptions ToLogOptions() =>
        new()
        {
            Culture = Culture,
            TimeZone = TimeZone,
            OwnFormats = OwnFormats.Load(FormatPath.Select(GetUnresolvedProviderPathFromPSPath)),
        };

    private void Write(IEnumerable<LogRecord> records)
    {
        try
        {
            foreach (LogRecord record in records)
            {
                WriteObject(RecordObjects.FromLog(record));
            }
        }
        catch (LogException fault)
        {
            ThrowTerminatingError(Errors.BadFile(LineFeed.Name, fault));
        }
    }
}
