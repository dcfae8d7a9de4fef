using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// The records of a stretch that the user may have to hear of: those at fault, and the first of each layout that has
/// unknown fields. Only their indexes are kept, since records may be large.
/// </summary>
internal sealed class Remarks(Schema schema)
{
    private readonly List<(long Index, RecordException? Fault)> _all = [];
    private readonly HashSet<RecordLayout> _layouts = [];
    private RecordLayout? _last;

    public IReadOnlyList<(long Index, RecordException? Fault)> All => _all;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(long index, RecordLayout layout, RecordException? fault)
    {
        if (fault is not null || (layout != _last && IsNewWithUnknownFields(layout)))
        {
            _all.Add((index, fault));
        }
    }

    private bool IsNewWithUnknownFields(RecordLayout layout)
    {
        _last = layout;
        return schema.Unknown(layout).Count > 0 && _layouts.Add(layout);
    }
}
