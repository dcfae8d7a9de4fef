using Ace.Records;

namespace Ace.Logs;

/// <summary>What the records of all text logs have in common.</summary>
internal static class TextFields
{
    public static RecordLayout NewLayout() => new([.. LogFields.All]);

    /// <param name="name">In capitals.</param>
    public static FieldKind? KindOf(string name) =>
        name switch
        {
            "TIME" => FieldKind.Time,
            "LEVEL" or "SOURCE" => FieldKind.Category,
            "BODY" or "MESSAGE" => FieldKind.Text,
            _ => name.StartsWith("COLUMN", StringComparison.Ordinal) ? FieldKind.Ignore : null,
        };
}
