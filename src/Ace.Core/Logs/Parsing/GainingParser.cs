using Ace.Records;

namespace Ace.Logs;

/// <summary>Adds fields to the records of another parser. A record keeps any field of that name that it has.</summary>
internal abstract class GainingParser(ParserInput input, LogParser inner) : LogParser(input)
{
    private readonly RecordBuilder _builder = new();

    public override IReadOnlyList<string> Memory
    {
        get => inner.Memory;
        set => inner.Memory = value;
    }

    public override bool IsAtRest => inner.IsAtRest;

    public sealed override bool TryRead(LogRecord record)
    {
        if (!inner.TryRead(record))
        {
            return false;
        }

        _builder.Clear();
        if (Columns.Mode != ColumnMode.Skipping)
        {
            Gain(record);
        }

        if (_builder.Count > 0)
        {
            _builder.WriteTo(record);
        }

        return true;
    }

    /// <summary>Calls <see cref="Add"/> for each field that the record gains.</summary>
    protected abstract void Gain(LogRecord record);

    protected void Add(LogRecord record, string name, FieldValue value)
    {
        if (record.Layout.PositionOf(name) >= 0)
        {
            return;
        }

        if (_builder.Count == 0)
        {
            _builder.AddAllOf(record);
        }

        _builder.Add(name, value);
    }
}
