using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using Ace.Common;

namespace Ace.Reports;

/// <summary>
/// Markup. In an interpolated string only the literal parts and other markup are trusted: every other value is escaped.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Html(int literalLength, int formattedCount)
{
    private const int MaxTextLength = 1000;

    private readonly StringBuilder _markup = new(literalLength + (16 * formattedCount));

    public static Html Empty => new(0, 0);

    /// <summary>For the page's own scripts and styles.</summary>
    public static Html Trusted(string markup)
    {
        Html html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> render) =>
        Trusted(string.Concat(items.Select(render)));

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(Html html) => _markup.Append(html._markup);

    public void AppendFormatted(string? text) =>
        _markup.Append(WebUtility.HtmlEncode(Wording.Printable(text, MaxTextLength)));

    public void AppendFormatted(IFormattable? value, string? format = null) =>
        AppendFormatted(value?.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _markup.ToString();
}
