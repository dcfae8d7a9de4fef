using System.Management.Automation;
using Ace.Alerts;
using Ace.Detection;
using Ace.Records;
using Ace.Reports;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Adds the commands' results to a report. It goes by their properties' names, so those from a job or a remote session
/// do as well.
/// </summary>
internal sealed class ResultReader(ReportContents contents, string? timeProperty, Notation? notation)
{
    private const int MembersShown = 5;

    private readonly ObjectReader _wholeReader = new(FieldSelection.All, notation);
    private (string Name, ObjectReader Reader)? _time = timeProperty is null ? null : TimeIn(timeProperty, notation);
    private int _searchesLeft = 100;

    public bool ShowsSecrets { get; init; }

    public bool HasTimeField => _time is not null;

    /// <summary>What was wrong with the first time that could not be read.</summary>
    public string? WhyUndated { get; private set; }

    /// <summary>False for an object that is no result.</summary>
    public bool TryAdd(PSObject result)
    {
        if (result.BaseObject is AnomalyResult { Status: AnomalyStatus.Normal } normal)
        {
            // Nearly all of a large input, so it is spared the look-ups by name.
            NoteSource(normal.Path);
            contents.Scores.Add(new(normal.Index, TimeOf(normal), normal.Score, normal.Threshold), isAnomaly: false);
            return true;
        }

        string? typeName = result.TypeNames.FirstOrDefault()?.Replace("Deserialized.", "", StringComparison.Ordinal);
        Action<PSObject>? add = typeName switch
        {
            $"Ace.PowerShell.{nameof(AnomalyResult)}" => AddVerdict,
            $"Ace.PowerShell.{nameof(HeavyEntity)}" => AddEntity,
            $"Ace.PowerShell.{nameof(NearDuplicateGroup)}" => AddGroup,
            $"Ace.PowerShell.{nameof(NearDuplicatePair)}" => AddPair,
            $"Ace.PowerShell.{nameof(IncidentResult)}" => AddIncident,
            _ => null,
        };
        add?.Invoke(result);
        return add is not null;
    }

    private static T Get<T>(PSObject result, string name) =>
        LanguagePrimitives.ConvertTo<T>(result.Properties[name]?.Value);

    private static (string, ObjectReader) TimeIn(string name, Notation? notation) =>
        (name, new(new([name], []), notation));

    private static string PlaceOf(PSObject result) =>
        Get<long?>(result, nameof(AnomalyResult.LineNumber)) is { } line
            ? $"{Path.GetFileName(Get<string>(result, nameof(AnomalyResult.Path)))}, line {line}"
            : $"index {Get<long>(result, nameof(AnomalyResult.Index))}";

    private void NoteSource(string? path)
    {
        if (!string.IsNullOrEmpty(path))
        {
            contents.Sources.Add(path);
        }
    }

    private string Safe(string text) => ShowsSecrets ? text : Secrets.Hide(text);

    private void AddIncident(PSObject given)
    {
        if (IncidentReader.Read(given) is { } incident)
        {
            NoteSource(incident.Path);
            contents.Incidents.Add(IncidentReader.FactsOf(incident, ShowsSecrets));
        }
    }

    private void AddVerdict(PSObject result)
    {
        NoteSource(Get<string?>(result, nameof(AnomalyResult.Path)));
        AnomalyStatus status = Get<AnomalyStatus>(result, nameof(AnomalyResult.Status));
        if (status == AnomalyStatus.WarmingUp)
        {
            contents.Unjudged++;
            return;
        }

        ScorePoint point = new(
            Get<long>(result, nameof(AnomalyResult.Index)),
            TimeOf(Get<PSObject?>(result, nameof(AnomalyResult.InputObject))),
            Get<double>(result, nameof(AnomalyResult.Score)),
            Get<double?>(result, nameof(AnomalyResult.Threshold))
        );
        if (status == AnomalyStatus.Normal)
        {
            contents.Scores.Add(point, isAnomaly: false);
            return;
        }

        contents.AddAnomaly(point, Get<string[]?>(result, nameof(AnomalyResult.Causes))?.FirstOrDefault(), () =>
            new(
                point,
                PlaceOf(result),
                Safe(Get<string>(result, nameof(AnomalyResult.Reason))),
                Safe(Get<string>(result, nameof(AnomalyResult.Summary)))
            )
        );
    }

    private void AddEntity(PSObject entity)
    {
        double fraction = Get<double>(entity, nameof(HeavyEntity.Fraction));
        contents.Entities.Offer(fraction, () =>
            new(
                fraction,
                Get<long>(entity, nameof(HeavyEntity.Occurrences)),
                Safe(Get<string>(entity, nameof(HeavyEntity.Summary)))
            )
        );
    }

    private void AddGroup(PSObject group) =>
        AddDuplicates(group, Get<int>(group, nameof(NearDuplicateGroup.Size)), () =>
            [
                .. Get<PSObject?[]>(group, nameof(NearDuplicateGroup.Members))
                    .Take(MembersShown)
                    .Select(member => RecordSummary.Of(member, FieldSelection.All)),
            ]
        );

    private void AddPair(PSObject pair) =>
        AddDuplicates(pair, 2, () => Get<string>(pair, nameof(NearDuplicatePair.Summary)).Split('\n'));

    // Larger first, and of one size the more alike.
    private void AddDuplicates(PSObject result, int size, Func<string[]> members)
    {
        double similarity = Get<double>(result, nameof(NearDuplicateGroup.Similarity));
        contents.Duplicates.Offer(size + (similarity / 2), () =>
            new(size, similarity, Array.ConvertAll(members(), Safe))
        );
    }

    private DateTimeOffset? KnownTimeIn(LogRecord? record)
    {
        if (_time is not { } known)
        {
            return null;
        }

        FieldValue value = record?.Find(known.Name) ?? default;
        ParseOutcome outcome = RecordTime.Read(value, notation ?? Notation.Unknown, out DateTimeOffset time);
        return outcome == ParseOutcome.Valid ? time : null;
    }

    private DateTimeOffset? TimeOf(AnomalyResult result)
    {
        if (KnownTimeIn(result.FileRecord) is { } time)
        {
            return time;
        }

        bool hasGivenUp = _time is null && _searchesLeft <= 0;
        return hasGivenUp ? null : TimeOf(result.InputObject);
    }

    private DateTimeOffset? TimeOf(PSObject? input)
    {
        if (KnownTimeIn(_time?.Reader.Read(input)) is { } time)
        {
            return time;
        }

        // Results of several logs may name their times differently. Input with none at all is not searched for ever.
        if (_searchesLeft <= 0)
        {
            return null;
        }

        LogRecord record = _wholeReader.Read(input);
        if (timeProperty is null && RecordTime.FindField(record, notation) is { } name)
        {
            _time = TimeIn(name, notation);
        }

        try
        {
            LogRecord timed = _time?.Reader.Read(input) is { Width: > 0 } narrow ? narrow : record;
            return RecordTime.Of(timed, _time?.Name ?? "Time", notation);
        }
        catch (RecordException fault)
        {
            _searchesLeft--;
            WhyUndated ??= fault.Message;
            return null;
        }
    }
}
