namespace Ace.Logs;

/// <summary>Goes through the captures of one group, from the first on.</summary>
/// <param name="text">The text of which a part was searched.</param>
/// <param name="offset">Where that part starts.</param>
/// <param name="captures">Those of all groups, the latest first.</param>
/// <param name="group">The group.</param>
internal ref struct CaptureList(string text, int offset, ReadOnlySpan<GroupCapture> captures, int group)
{
    private ReadOnlySpan<GroupCapture> _left = captures;

    public readonly string Text => text;

    /// <summary>Where the current capture is in <see cref="Text"/>.</summary>
    public Range Place { get; private set; }

    public readonly ReadOnlySpan<char> Current => text.AsSpan(Place);

    public readonly CaptureList GetEnumerator() => this;

    public bool MoveNext()
    {
        while (_left is [.. var later, var next])
        {
            _left = later;
            if (next.Group == group)
            {
                Place = (offset + next.Start)..(offset + next.Start + next.Length);
                return true;
            }
        }

        return false;
    }
}
