using System.Management.Automation;
using Ace.Detection;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell;

/// <summary>A record and the detector's <see cref="Verdict"/> on it.</summary>
public sealed class AnomalyResult
{
    private readonly Verdict _verdict;
    private readonly FieldSelection _shown;

    internal AnomalyResult(Verdict verdict, LogRecord record, PSObject? piped, FieldSelection shown)
    {
        _shown = shown;
        _verdict = verdict;
        Index = record.Index;
        Path = record.Path;
        if (record.Path is null)
        {
            InputObject = piped;
        }
        else
        {
            LineNumber = record.Line;
            FileRecord = record.Copy();
        }
    }

    public long Index { get; }

    /// <summary>The record's file, if it was read with -Path.</summary>
    public string? Path { get; }

    public long? LineNumber { get; }

    public bool IsAnomaly => _verdict.IsAnomaly;

    public AnomalyStatus Status => _verdict.Status;

    public double Score => _verdict.Score;

    public double? Threshold => _verdict.Threshold;

    public double PValue => _verdict.PValue;

    public double Estimate => _verdict.Estimate;

    public string Reason => _verdict.Reason;

    public Cause[] Causes => [.. _verdict.Causes];

    /// <summary>The record on one line, safe to print, without the fields that were excluded.</summary>
    public string Summary => RecordSummary.Of(InputObject, _shown);

    // An object costs several times what judging its record did, so one from a file is made only if it is asked for.
    public PSObject? InputObject
    {
        get => field ??= FileRecord is null ? null : RecordObjects.From(FileRecord);
    }

    internal LogRecord? FileRecord { get; }

    public override string ToString() => Reason.Length > 0 ? Reason : Status.ToString();
}
