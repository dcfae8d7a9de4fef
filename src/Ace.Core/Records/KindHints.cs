namespace Ace.Records;

/// <summary>What a log format knows about its fields.</summary>
/// <param name="Format">The format's name.</param>
/// <param name="KindOf">A field's kind, or null to infer it.</param>
internal sealed record KindHints(string Format, Func<string, FieldKind?> KindOf);
