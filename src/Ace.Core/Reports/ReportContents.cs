using System.Runtime.InteropServices;
using Ace.Alerts;

namespace Ace.Reports;

/// <summary>An anomaly in words. <c>Place</c> is its file and line, or else its index.</summary>
internal sealed record AnomalyRow(ScorePoint Point, string Place, string Reason, string Record);

internal sealed record EntityRow(double Fraction, long Occurrences, string Pattern);

/// <summary>A pair or a group of near-duplicates, with its first few members.</summary>
internal sealed record DuplicateRow(int Size, double Similarity, string[] Members);

/// <summary>All that a report shows, gathered a result at a time.</summary>
/// <param name="top">The most rows in a table.</param>
internal sealed class ReportContents(int top)
{
    private readonly Dictionary<string, long> _blame = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The files that the judged records came from.</summary>
    public SortedSet<string> Sources { get; } = new(StringComparer.Ordinal);

    public int Top { get; } = top;

    /// <summary>In the order in which they were given.</summary>
    public List<IncidentFacts> Incidents { get; } = [];

    public ScoreSeries Scores { get; } = new();

    public TopRows<AnomalyRow> Anomalies { get; } = new(top);

    public TopRows<EntityRow> Entities { get; } = new(top);

    public TopRows<DuplicateRow> Duplicates { get; } = new(top);

    /// <summary>The records that came before their detector could judge.</summary>
    public long Unjudged { get; set; }

    public bool IsEmpty => Incidents.Count + Scores.Count + Unjudged + Entities.Count + Duplicates.Count == 0;

    /// <summary>For each field, the anomalies whose first cause it is, most first.</summary>
    public IEnumerable<KeyValuePair<string, long>> Blame => _blame.OrderByDescending(entry => entry.Value).Take(Top);

    public void AddAnomaly(in ScorePoint point, string? firstCause, Func<AnomalyRow> describe)
    {
        Scores.Add(point, isAnomaly: true);
        Anomalies.Offer(point.Score, describe);
        if (firstCause is not null)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_blame, firstCause, out _)++;
        }
    }
}
