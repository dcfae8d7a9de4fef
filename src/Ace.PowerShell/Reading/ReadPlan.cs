using System.Collections.Specialized;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>
/// The property names under which some fields may be found. The field <c>a.b</c> is either inside the property
/// <c>a</c> or is a property with a dot in its name, so a name is tried only if its parent turned out to have no parts.
/// </summary>
internal sealed class ReadPlan
{
    private readonly Dictionary<string, int> _places = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<int> _parents = [];

    public ReadPlan(IEnumerable<string> fields)
    {
        List<Step> steps = [];
        foreach (string name in fields)
        {
            int parent = -1;
            for (int end = 1; end <= name.Length; end++)
            {
                if (end == name.Length || name[end] is '.' or '[')
                {
                    string prefix = name[..end];
                    if (_places.TryAdd(prefix, steps.Count))
                    {
                        steps.Add(new(prefix, parent));
                        _parents.Add(parent);
                    }

                    parent = _places[prefix];
                }
            }
        }

        Steps = [.. steps];
        IsCovered = new bool[Steps.Length];
        Notes = new(_places);
    }

    public Step[] Steps { get; }

    /// <summary>For the record being read: whether each step's fields have been found.</summary>
    public bool[] IsCovered { get; }

    /// <summary>Finds the property of each step.</summary>
    public NotePlaces Notes { get; }

    /// <summary>The fields of the model object, if it had a note for each step and all of them are kept.</summary>
    public RecordLayout? FlatLayout { get; private set; }

    /// <summary>Takes an object as the model for those that follow.</summary>
    public void Learn(OrderedDictionary? notes, Predicate<string> isKept)
    {
        Notes.Learn(notes);
        if (Notes.SpellingsOfAll() is not { Length: > 0 } names || !Array.TrueForAll(names, isKept))
        {
            FlatLayout = null;
        }
        else if (FlatLayout?.Names.SequenceEqual(names) != true)
        {
            FlatLayout = new(names);
        }
    }

    public bool Reads(string name) => _places.ContainsKey(name);

    public bool ReadsInside(string name) => _places.TryGetValue(name, out int place) && _parents.Contains(place);

    /// <summary>A name, and the step of the name that it is a part of, or -1.</summary>
    internal sealed record Step(string Name, int Parent);
}
