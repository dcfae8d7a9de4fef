using System.Runtime.InteropServices;

namespace Ace.Records;

/// <summary>Makes records from name-value pairs, giving records of one shape the same layout object.</summary>
internal sealed class RecordBuilder
{
    // Keys that hold ids make shapes and names without end; the caches start again rather than grow.
    private const int MaxCached = 4096;

    private readonly List<string> _names = [];
    private readonly List<FieldValue> _values = [];
    private readonly Dictionary<string, RecordLayout> _layouts = [];
    private readonly Dictionary<(string, string), string> _memberNames = [];
    private readonly Dictionary<string, List<string>> _elementNames = [];
    private string[] _lastNames = [];
    private RecordLayout _lastLayout = new();

    public int Count => _names.Count;

    public void Clear()
    {
        _names.Clear();
        _values.Clear();
    }

    public void Add(string name, FieldValue value)
    {
        _names.Add(name);
        _values.Add(value);
    }

    public void AddAllOf(LogRecord record)
    {
        _names.AddRange(record.Layout.Names);
        _values.AddRange(record.Values);
    }

    /// <summary>The name <c>parent.member</c>, without a new string for each record.</summary>
    public string MemberName(string parent, string member)
    {
        if (parent.Length == 0)
        {
            return member;
        }

        ref string? name = ref CacheEntry(_memberNames, (parent, member));
        name ??= $"{parent}.{member}";
        return name;
    }

    /// <summary>The name <c>array[index]</c>, without a new string for each record.</summary>
    public string ElementName(string array, int index)
    {
        ref List<string>? names = ref CacheEntry(_elementNames, array);
        names ??= [];
        while (names.Count <= index)
        {
            names.Add(RecordLayout.ElementName(array, names.Count));
        }

        return names[index];
    }

    public void WriteTo(LogRecord record)
    {
        if (!CollectionsMarshal.AsSpan(_names).SequenceEqual(_lastNames))
        {
            _lastNames = [.. _names];
            ref RecordLayout? layout = ref CacheEntry(_layouts, string.Join('\0', _lastNames));
            layout ??= new RecordLayout(MakeDistinct(_lastNames));
            _lastLayout = layout;
        }

        CollectionsMarshal.AsSpan(_values).CopyTo(record.Reset(_lastLayout));
    }

    /// <summary>
    /// Numbers the repeats of a name, so that no value is lost: <c>Id</c>, <c>id_2</c>. A blank name becomes
    /// <c>Column3</c>.
    /// </summary>
    public static string[] MakeDistinct(IReadOnlyList<string> names)
    {
        // No PowerShell object can have a property with one of these names, so they count as taken.
        Dictionary<string, int> uses = new(StringComparer.OrdinalIgnoreCase)
        {
            ["PSObject"] = 1,
            ["PSBase"] = 1,
            ["PSAdapted"] = 1,
            ["PSExtended"] = 1,
            ["PSTypeNames"] = 1,
        };
        string[] distinct = new string[names.Count];
        for (int i = 0; i < distinct.Length; i++)
        {
            string name = string.IsNullOrWhiteSpace(names[i]) ? $"Column{i + 1}" : names[i];
            distinct[i] = name;
            while (!uses.TryAdd(distinct[i], 1))
            {
                uses[name]++;
                distinct[i] = $"{name}_{uses[name]}";
            }
        }

        return distinct;
    }

    private static ref TValue? CacheEntry<TKey, TValue>(Dictionary<TKey, TValue> cache, TKey key)
        where TKey : notnull
    {
        if (cache.Count > MaxCached)
        {
            cache.Clear();
        }

        return ref CollectionsMarshal.GetValueRefOrAddDefault(cache, key, out _);
    }
}
