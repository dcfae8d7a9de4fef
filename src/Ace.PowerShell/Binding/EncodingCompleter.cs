using System.Collections;

namespace Ace.PowerShell.Completion;

/// <summary>
/// Offers the encodings in which logs are most often found. Any other name or code page is taken too.
/// </summary>
internal sealed class EncodingCompleter : Completer
{
    private static readonly string[] s_names =
    [
        "utf8",
        "utf16",
        "utf16be",
        "ansi",
        "oem",
        "latin1",
        "windows-1250",
        "windows-1251",
        "windows-1252",
        "cp437",
        "cp850",
        "shift_jis",
        "gb18030",
    ];

    protected override IEnumerable<(string, string)> Offers(IDictionary bound) => s_names.Select(name => (name, name));
}
