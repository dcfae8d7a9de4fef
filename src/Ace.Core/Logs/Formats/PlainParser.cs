using Ace.Records;

namespace Ace.Logs;

/// <summary>Each line is a <c>Message</c>, or a <c>Value</c> in a file of bare numbers.</summary>
internal sealed class PlainParser(ParserInput input) : LineParser(input)
{
    private readonly RecordLayout _message = new("Message");
    private readonly RecordLayout _value = new(RecordLayout.BareName);
    private readonly Column _column = input.Columns[RecordLayout.BareName];

    public static FormatDefinition Definition { get; } =
        new(nameof(LogFormat.Text), _ => new(input => new PlainParser(input)))
        {
            KindOf = TextFields.KindOf,
            Recipe = KindHints.EachLine,
            KeepsLoneReturns = true,
        };

    protected override bool KeepsColours => true;

    protected override string? Parse(ReadOnlySpan<char> line, LogRecord record)
    {
        bool isNumbers = _column.Type == ColumnType.Number && Columns.FixedFields?.ContainsKey("Message") != true;
        Span<FieldValue> values = record.Reset(isNumbers ? _value : _message);
        values[0] = isNumbers || Columns.Mode != ColumnMode.Reading ? _column.Read(line) : _column.Share(line);
        return null;
    }
}
