using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;

namespace Ace.PowerShell.Completion;

/// <summary>Offers the values that start with what was typed.</summary>
internal abstract class Completer : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    ) =>
        from offer in Offers(fakeBoundParameters)
        where offer.Name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase)
        select new CompletionResult(offer.Code, offer.Name, CompletionResultType.ParameterValue, offer.Code);

    /// <summary>A field's name comes from a log, and must reach the command line as text and not as code.</summary>
    protected static string Quoted(string text) =>
        char.IsAsciiLetter(text[0]) && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.')
            ? text
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'";

    protected abstract IEnumerable<(string Name, string Code)> Offers(IDictionary bound);
}
