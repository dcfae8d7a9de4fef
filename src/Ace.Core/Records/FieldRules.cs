namespace Ace.Records;

/// <summary>What the caller has said about the fields.</summary>
/// <param name="Selection">The fields to consider.</param>
/// <param name="Kinds">Kinds that override inference, by name, ignoring case.</param>
/// <param name="Notation">The notation of records that bring none.</param>
/// <param name="NumbersOnly">The model can use nothing but numbers.</param>
internal sealed record FieldRules(FieldSelection Selection, IReadOnlyDictionary<string, FieldKind> Kinds, Notation? Notation, bool NumbersOnly);
