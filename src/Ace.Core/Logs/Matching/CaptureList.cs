namespace Ace.Logs;

/// <summary>Goes through the captures of one group, from the first on.</summary>
/// <param name="text">What was searched.</param>
/// <param name="captures">Those of all groups, the latest first.</param>
/// <param name="group">The group.</param>
internal ref struct CaptureList(ReadOnlySpan<char> text, ReadOnlySpan<GroupCapture> captures, int group)
{
    private readonly ReadOnlySpan<char> _text = text;
    private ReadOnlySpan<GroupCapture> _left = captures;

    public ReadOnlySpan<char> Current { get; private set; }

    public readonly CaptureList GetEnumerator() => this;

    public bool MoveNext()
    {
        while (_left is [.. var later, var next])
        {
            _left = later;
            if (next.Group == group)
            {
                Current = _text.Slice(next.Start, next.Length);
                return true;
            }
        }

        return false;
    }
}
