using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>
/// The latest match of a regular expression, for a parser that runs it on every record. A group is known by its place
/// among the expression's groups.
/// </summary>
internal sealed class ReusedMatch
{
    // The lean way has to be compiled and checked first, which a short file does not repay.
    private const int PlainMatches = 500;

    // Of one group's captures, the latest comes first. Their places count from the start of the searched part.
    private readonly List<GroupCapture> _captures = [];
    private GroupCapture[] _lastOfGroup = [];
    private int[] _groupNumbers = [];
    private Regex? _regex;
    private LeanRegex? _lean;
    private long _plainMatches;
    private int _offset;

    /// <summary>The whole text of the latest search.</summary>
    public string Text { get; private set; } = "";

    public bool Success => _captures.Count > 0;

    public int Length => _lastOfGroup[0].Length;

    public bool IsLean => _lean is not null;

    /// <summary>The group's last capture. It is empty if there is none.</summary>
    public ReadOnlySpan<char> this[int group] => Text.AsSpan(_offset + _lastOfGroup[group].Start, LengthOf(group));

    public int LengthOf(int group) => _lastOfGroup[group].Length;

    /// <summary>Where the group's last capture is in <see cref="Text"/>.</summary>
    public Range PlaceOf(int group)
    {
        int start = _offset + _lastOfGroup[group].Start;
        return start..(start + LengthOf(group));
    }

    /// <summary>The captures of a group that repeats, from the first on.</summary>
    public CaptureList AllOf(int group) => new(Text, _offset, CollectionsMarshal.AsSpan(_captures), group);

    /// <summary>Searches a part of the text as if it were all there is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(Regex regex, string text, Range part)
    {
        if (regex != _regex)
        {
            ChangeTo(regex);
        }

        (_offset, int length) = part.GetOffsetAndLength(text.Length);
        Text = text;
        _captures.Clear();
        if (_lean is null)
        {
            RunPlainly(regex, length);
        }
        else
        {
            _lean.AddCaptures(text.AsSpan(_offset, length), _captures);
        }

        Array.Clear(_lastOfGroup);
        ReadOnlySpan<GroupCapture> captures = CollectionsMarshal.AsSpan(_captures);
        for (int i = captures.Length - 1; i >= 0; i--)
        {
            _lastOfGroup[captures[i].Group] = captures[i];
        }

        return Success;
    }

    private void ChangeTo(Regex regex)
    {
        _regex = regex;
        _lean = null;
        _plainMatches = 0;
        _groupNumbers = regex.GetGroupNumbers();
        _lastOfGroup = new GroupCapture[_groupNumbers.Length];
    }

    private void RunPlainly(Regex regex, int length)
    {
        Match match = regex.Match(Text, _offset, length);
        if (!match.Success)
        {
            return;
        }

        for (int group = 0; group < _groupNumbers.Length; group++)
        {
            CaptureCollection captures = match.Groups[_groupNumbers[group]].Captures;
            for (int i = captures.Count - 1; i >= 0; i--)
            {
                _captures.Add(new(group, captures[i].Index - _offset, captures[i].Length));
            }
        }

        _plainMatches++;
        if (_plainMatches == PlainMatches)
        {
            _lean = LeanRegex.TryCopy(regex, Text.AsSpan(_offset, length), _captures);
        }
    }
}
