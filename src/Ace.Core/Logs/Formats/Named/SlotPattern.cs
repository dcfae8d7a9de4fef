using System.Runtime.CompilerServices;

namespace Ace.Logs;

/// <summary>A format's pattern in the hands of one parser, with the slots that its groups fill.</summary>
internal sealed class SlotPattern(FormatPattern pattern, (CaptureSlot Slot, int Group)[] groups)
{
    public ReusedMatch Match { get; } = new();

    public IEnumerable<CaptureSlot> Slots => groups.Select(group => group.Slot);

    /// <summary>Searches, and leaves the slots as they are.</summary>
    public bool Search(string text)
    {
        pattern.Match(text, .., Match);
        return Match.Success;
    }

    /// <summary>Fills the slots that are still empty from the latest search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill()
    {
        foreach ((CaptureSlot slot, int group) in groups)
        {
            slot.Offer(Match, group);
        }
    }

    /// <summary>Searches a part of the text and fills the slots, if any is still empty.</summary>
    public void Extract(string text, Range part)
    {
        if (Array.Exists(groups, group => !group.Slot.IsFilled))
        {
            pattern.Match(text, part, Match);
            Fill();
        }
    }
}
