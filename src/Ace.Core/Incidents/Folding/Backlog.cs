namespace Ace.Incidents;

/// <summary>What a first run found in the past of its logs. Nobody is to be paged for what is long over.</summary>
internal static class Backlog
{
    private const long Recent = 15 * TimeSpan.TicksPerMinute;

    /// <summary>Removes all that was told of incidents that ended before the last quarter of an hour, and counts them.</summary>
    public static int DropOld(List<IncidentSummary> told, DateTime? latest)
    {
        HashSet<ulong> old = [];
        List<IncidentSummary> kept = [];
        int dropped = 0;
        foreach (IncidentSummary incident in Enumerable.Reverse(told))
        {
            if (
                incident.State == IncidentState.Ended
                && (latest is null || incident.EndTicks < latest.Value.Ticks - Recent)
            )
            {
                old.Add(incident.Trouble);
                dropped++;
            }
            else if (!old.Contains(incident.Trouble))
            {
                kept.Add(incident);
            }
        }

        told.Clear();
        told.AddRange(Enumerable.Reverse(kept));
        return dropped;
    }
}
