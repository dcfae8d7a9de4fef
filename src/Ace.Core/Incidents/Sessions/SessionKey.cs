using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Records;

namespace Ace.Incidents;

/// <summary>Finds a record's session: in the field of the given name, or else by taking that as a regular expression.</summary>
internal sealed class SessionKey
{
    private const int MaxLength = 200;

    private readonly string _given;
    private readonly Regex? _pattern;

    /// <exception cref="ArgumentException">It can be neither a field's name nor a regular expression.</exception>
    public SessionKey(string given)
    {
        _given = given;
        bool isPlainName = given.All(letter =>
            char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.' or ' ' or '@'
        );
        try
        {
            _pattern = isPlainName
                ? null
                : new(given, RegexOptions.Compiled | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
        }
        catch (RegexParseException fault)
        {
            throw new ArgumentException(
                $"Session is neither a field's name nor a regular expression. {fault.Message}",
                fault
            );
        }
    }

    /// <summary>The field's value, or the first group of the first match, or the whole of that. Null if there is none.</summary>
    /// <exception cref="RecordException">The regular expression takes too long.</exception>
    public string? Of(LogEvent seen)
    {
        if (seen.Record.Find(_given) is { } field)
        {
            return field.IsMissing ? null : Cut(field.ToString());
        }

        // The whole line, where there is one: an id is often in the header.
        FieldValue text = seen.Record.Find(LogFields.Message) is { IsText: true } whole ? whole : seen.Text;
        try
        {
            return _pattern?.Match(text.ToString()) is { Success: true } match
                ? Cut(match.Groups is [_, { Success: true } group, ..] ? group.Value : match.Value)
                : null;
        }
        catch (RegexMatchTimeoutException)
        {
            throw new RecordException(
                RecordFault.InvalidValue,
                $"The regular expression '{Wording.Printable(_given)}' took over a second on this record. Make it simpler."
            );
        }
    }

    private static string? Cut(string key) => key.Length == 0 ? null : key[..Math.Min(key.Length, MaxLength)];
}
