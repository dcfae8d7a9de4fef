using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Tells an event from every other, in any copy of its log.</summary>
/// <param name="Log">A hash of the names of its machine and its log.</param>
/// <param name="RecordId">The id in its XML, which an export keeps.</param>
/// <param name="Ticks">When it happened.</param>
/// <param name="StoredId">The id in its header, which an export changes.</param>
internal readonly record struct EventKey(ulong Log, long RecordId, long Ticks, ulong StoredId)
{
    /// <summary>The same for this event in an export.</summary>
    public (ulong Log, long RecordId, long Ticks) Identity => (Log, RecordId, Ticks);

    public static EventKey Of(EventSystem system, ulong storedId)
    {
        ulong machine = TextHash.Of(system[EventField.MachineName].Text);
        ulong log = TextHash.Combine(machine, TextHash.Of(system[EventField.LogName].Text));
        bool hasId = system[EventField.RecordId] is { Form: ValueForm.Number, Number: >= 0 and < 1e18 };
        bool hasTime = system[EventField.Time].Form == ValueForm.Time;
        long recordId = hasId ? (long)system[EventField.RecordId].Number : 0;
        return new(log, recordId, hasTime ? system[EventField.Time].Time.UtcTicks : 0, storedId);
    }
}
