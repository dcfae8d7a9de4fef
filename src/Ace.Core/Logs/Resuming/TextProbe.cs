using System.Text;

namespace Ace.Logs;

/// <summary>
/// Looks into files for the text that bookmarks were set in. It remembers how each starts, so it is for one moment
/// only.
/// </summary>
internal sealed class TextProbe(Encoding? encoding, CancellationToken cancellation)
{
    private readonly LogListener _silent = new(cancellation);
    private readonly Dictionary<string, string> _openings = [];

    /// <summary>True if the file has the bookmark's text, up to its place.</summary>
    public bool Holds(string path, Bookmark mark)
    {
        if (_openings.TryGetValue(path, out string? opening) && !mark.OpensLike(opening))
        {
            return false;
        }

        try
        {
            _openings[path] = "";
            using FileBytes bytes = new(path, long.MaxValue, waitsForLock: false);
            TextCursor text = new(bytes, encoding, new(path, _silent)) { IsGrowing = true };
            text.Fill();
            _openings[path] = text.Opening;
            bool mayHold = text.Opening.Length > 0 && mark.OpensLike(text.Opening);
            if (mayHold && text.TryResume(mark.Place))
            {
                return true;
            }

            return bytes.Fault is { IsCutOff: false } damage ? throw damage : false;
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            // A file that cannot be opened for now is taken to be the same. Otherwise all of it would be learned again.
            _openings.Remove(path);
            return path == mark.Path && fault.Fault == LogFault.UnreadableFile;
        }
    }

    /// <summary>
    /// True if the file starts as the bookmark's did, or has no text yet. It may be a copy that is still being made.
    /// </summary>
    public bool MayBecome(string path, Bookmark mark) =>
        Holds(path, mark)
        || !_openings.TryGetValue(path, out string? opening)
        || opening.Length == 0
        || mark.OpensLike(opening);
}
