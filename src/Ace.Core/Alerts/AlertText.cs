using System.Text;
using Ace.Common;

namespace Ace.Alerts;

/// <summary>Keeps a log's text from meaning anything to whatever shows it.</summary>
internal static class AlertText
{
    private const int Longest = 600;

    /// <summary>
    /// With no control character, tag, mention or link. Marks are replaced and not escaped, because an alert is often
    /// passed on to a second program, which would undo an escape.
    /// </summary>
    public static string Inert(string text) =>
        new StringBuilder(Wording.Printable(text, Longest))
            .Replace('<', '‹')
            .Replace('>', '›')
            .Replace('@', '＠')
            .Replace('`', '\'')
            .Replace("](", "] (")
            .Replace("://", "[:]//")
            .ToString();
}
