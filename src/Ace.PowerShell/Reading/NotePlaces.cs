using System.Collections.Specialized;
using System.Management.Automation;
using System.Runtime.CompilerServices;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Finds the note properties of a custom object by the places that they had in an earlier one. To ask PowerShell for
/// each by its name takes longer than to learn the record.
/// </summary>
/// <param name="positions">The properties that are wanted, numbered from 0.</param>
internal sealed class NotePlaces(Dictionary<string, int> positions)
{
    private readonly (int Place, string? Spelling)[] _known = new (int, string?)[positions.Count];

    /// <summary>Null for an object that must be asked by name.</summary>
    public static OrderedDictionary? NotesOf(PSObject? input) =>
        input?.BaseObject is PSCustomObject ? ObjectInternals.Found?.MembersOf(input) : null;

    /// <summary>Takes an object as the model for those that follow.</summary>
    public void Learn(OrderedDictionary? notes)
    {
        Array.Clear(_known);
        for (int place = 0; place < notes?.Count; place++)
        {
            if (notes[place] is PSNoteProperty note && positions.TryGetValue(note.Name, out int wanted))
            {
                _known[wanted] = (place, note.Name);
            }
        }
    }

    /// <summary>The names as the model spells them. Null if it lacks one.</summary>
    public string[]? SpellingsOfAll() =>
        Array.Exists(_known, known => known.Spelling is null)
            ? null
            : Array.ConvertAll(_known, known => known.Spelling!);

    /// <summary>Null if it is not where it was.</summary>
    /// <param name="notes">An object's members.</param>
    /// <param name="wanted">The property's number.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PSNoteProperty? Find(OrderedDictionary? notes, int wanted)
    {
        (int place, string? spelling) = _known[wanted];
        return place < notes?.Count && notes[place] is PSNoteProperty note && note.Name == spelling ? note : null;
    }
}
