namespace Ace.Incidents;

/// <summary>The ways in which a log can differ from what is usual.</summary>
public enum FindingKind
{
    /// <summary>A message that has not come before, or hardly ever.</summary>
    NewMessage,

    /// <summary>Far more of a message, a level, a status or an address than usual.</summary>
    Burst,

    /// <summary>Something steady or periodic stopped, or the whole log did.</summary>
    Silence,

    /// <summary>A number far from its usual range, or a record unlike the others.</summary>
    OddValue,

    /// <summary>Sessions that lack a usual step, or have an unusual one.</summary>
    OddSession,

    /// <summary>A metric is far above what is expected.</summary>
    Spike,

    /// <summary>A metric is far below what is expected.</summary>
    Dip,

    /// <summary>A metric has a new level, varies in a new way, or has gone flat.</summary>
    Shift,

    /// <summary>Something that comes at a set time did not.</summary>
    MissedCycle,
}
