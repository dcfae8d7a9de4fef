namespace Ace.Detection;

/// <summary>The points of one batch of records, kept so that the records need not be parsed and encoded again.</summary>
/// <param name="Count">The records in the batch, with those that gave no point.</param>
/// <param name="Blocks">Their points.</param>
internal sealed record KeptBatch(int Count, KeptBlock[] Blocks);
