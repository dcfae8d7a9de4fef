using System.Text.RegularExpressions;

namespace Ace.Records;

/// <summary>The lines that runtimes print for an exception.</summary>
internal static partial class StackTraces
{
    /// <summary>True for a line that plainly belongs to the one above.</summary>
    public static bool IsContinuation(ReadOnlySpan<char> line) => Continuation().IsMatch(line);

    /// <summary>True for a line that only says where in the code something happened.</summary>
    public static bool IsFrame(ReadOnlySpan<char> line) => Frame().IsMatch(line);

    [GeneratedRegex(
        @"^(\s|Caused by|Traceback|During handling|goroutine |---|\.\.\. |[\w.$]{0,200}(Exception|Error)\b)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Continuation();

    [GeneratedRegex(
        """^(\s*(at |File "|\.\.\. [0-9]|--- |\#[0-9]+ )|\s+(bei |à |en |em |in |from |在 |場所 |в |\+ |/|\[C\]))""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Frame();
}
