namespace Ace.Records;

/// <summary>Things to tell the user about the fields: each once, and not without end.</summary>
internal sealed class SchemaWarnings
{
    private const int MaxWarnings = 32;

    private readonly HashSet<string> _raised = [];
    private readonly List<string> _pending = [];

    public bool IsPending => _pending.Count > 0;

    public void Add(IEnumerable<string> warnings) => _pending.AddRange(warnings.Where(warning => _raised.Count < MaxWarnings && _raised.Add(warning)));

    /// <summary>Warns of fields that first appeared after the schema was settled.</summary>
    public void NoteUnknown(Schema? schema, RecordLayout layout)
    {
        if (schema?.Unknown(layout) is { Count: > 0 } names && _raised.Count < MaxWarnings)
        {
            Add(names.Select(name => $"Field '{Wording.Printable(name)}' is not judged: it was in none of the records from which the fields were chosen."));
        }
    }

    public string[] Take()
    {
        string[] taken = [.. _pending];
        _pending.Clear();
        return taken;
    }
}
