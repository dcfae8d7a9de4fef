using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Similarity;

/// <summary>
/// Collects items and shingles of text as 64-bit hashes. A shingle of one word or line has the hash of the equal item.
/// </summary>
internal sealed class ItemSet(SketchOptions options)
{
    private readonly List<ulong> _hashes = [];
    private readonly List<ulong> _window = [];
    private int _compactAt = 1 << 16;
    private bool _hasShingle;

    /// <summary>Keeps equal words in different fields of a record apart. 0 for none.</summary>
    public ulong Field { get; set; }

    public ulong HashOf(ReadOnlySpan<char> item)
    {
        item = CanonicalText.Composed(item);
        return options.CaseSensitive ? TextHash.OfExact(item) : TextHash.Of(item);
    }

    /// <summary>White space around an item does not count, and a blank one is no item.</summary>
    public void Add(ReadOnlySpan<char> item)
    {
        if (!item.IsWhiteSpace())
        {
            Add(HashOf(item.Trim()));
        }
    }

    public void Add(ulong hash)
    {
        _hashes.Add(Field == 0 ? hash : TextHash.Combine(Field, hash));
        if (_hashes.Count == _compactAt)
        {
            Compact();
            _compactAt = Math.Max(_compactAt, 2 * _hashes.Count);
        }
    }

    public ItemSet AddText(ReadOnlySpan<char> text)
    {
        foreach (ReadOnlySpan<char> line in text.EnumerateLines())
        {
            AddLine(line);
        }

        return EndText();
    }

    /// <summary>Shingles run on from line to line, until <see cref="EndText"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLine(ReadOnlySpan<char> line)
    {
        line = CanonicalText.Composed(line.Trim());
        if (line.IsEmpty)
        {
            return;
        }

        if (options.ShingleUnit == ShingleUnit.Character)
        {
            AddCharacters(line);
            return;
        }

        bool hasWord = false;
        TextTokens words = new(options.ShingleUnit == ShingleUnit.Word ? line : [], masks: false);
        while (words.MoveNext())
        {
            AddUnit(options.CaseSensitive ? HashOf(line[words.Range]) : words.Hash);
            hasWord = true;
        }

        // The line is the unit. So is a line of marks alone, which would otherwise equal every other such line.
        if (!hasWord)
        {
            AddUnit(HashOf(line));
        }
    }

    /// <summary>A text shorter than a shingle is one item.</summary>
    public ItemSet EndText()
    {
        if (!_hasShingle && _window.Count > 0)
        {
            AddWindow();
        }

        _window.Clear();
        _hasShingle = false;
        return this;
    }

    /// <summary>The different hashes, in order. The set is empty afterwards.</summary>
    public ulong[] Take()
    {
        Compact();
        ulong[] set = [.. _hashes];
        _hashes.Clear();
        return set;
    }

    private void AddCharacters(ReadOnlySpan<char> line)
    {
        // The break after the last line counts as a space.
        if (_window.Count > 0)
        {
            AddUnit(HashOf(" "));
        }

        for (int i = 0; i < line.Length; i++)
        {
            bool isSpace = char.IsWhiteSpace(line[i]);
            bool repeatsSpace = isSpace && i > 0 && char.IsWhiteSpace(line[i - 1]);
            if (!repeatsSpace)
            {
                AddUnit(HashOf(isSpace ? " " : line.Slice(i, 1)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUnit(ulong unit)
    {
        if (_window.Count == options.UnitsPerShingle)
        {
            _window.RemoveAt(0);
        }

        _window.Add(unit);
        if (_window.Count == options.UnitsPerShingle)
        {
            AddWindow();
        }
    }

    private void AddWindow()
    {
        ulong hash = _window[0];
        foreach (ulong unit in CollectionsMarshal.AsSpan(_window)[1..])
        {
            hash = TextHash.Combine(hash, unit);
        }

        _hasShingle = true;
        Add(hash);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compact()
    {
        Span<ulong> hashes = CollectionsMarshal.AsSpan(_hashes);
        hashes.Sort();
        int count = Math.Min(1, hashes.Length);
        foreach (ulong hash in hashes)
        {
            if (hash != hashes[count - 1])
            {
                hashes[count++] = hash;
            }
        }

        CollectionsMarshal.SetCount(_hashes, count);
    }
}
