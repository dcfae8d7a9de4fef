using Ace.Common;

namespace Ace.Records;

/// <summary>Things to tell the user about the fields: each once, and not without end.</summary>
internal sealed class SchemaWarnings
{
    private const int MaxWarnings = 32;

    private readonly HashSet<string> _raised = [];
    private readonly HashSet<string> _named = [];
    private readonly List<string> _pending = [];

    public bool IsPending => _pending.Count > 0;

    public void Add(IEnumerable<string> warnings) =>
        _pending.AddRange(warnings.Where(warning => _raised.Count < MaxWarnings && _raised.Add(warning)));

    /// <summary>Warns of fields that first appeared after the schema was settled.</summary>
    public void NoteUnknown(Schema? schema, LogRecord record)
    {
        IReadOnlyList<string> names = schema?.Unknown(record.Layout) ?? [];
        for (int i = 0; i < names.Count && _named.Count < MaxWarnings; i++)
        {
            bool isWanted = record.Selection?.Includes(names[i]) != false;
            if (isWanted && !schema!.IsIncidental(names[i], record.Hints) && _named.Add(names[i]))
            {
                _pending.Add(
                    $"Field '{Wording.Printable(names[i])}' is not judged: "
                        + "it was in none of the records from which the fields were chosen."
                );
            }
        }
    }

    public string[] Take()
    {
        string[] taken = [.. _pending];
        _pending.Clear();
        return taken;
    }
}
