namespace Ace.Incidents;

/// <summary>Where an incident stands.</summary>
public enum IncidentState
{
    /// <summary>In a stream: it has just become an incident.</summary>
    New,

    /// <summary>In a stream: it was told before, and has grown a lot.</summary>
    Worse,

    /// <summary>In a search: it was still going on when the log ended.</summary>
    Ongoing,

    /// <summary>It is over, or has become normal.</summary>
    Ended,
}
