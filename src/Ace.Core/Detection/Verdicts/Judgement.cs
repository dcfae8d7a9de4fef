using Ace.Records;

namespace Ace.Detection;

/// <summary>A record and the verdict on it. In a stream of these, the record is valid until the next.</summary>
internal readonly record struct Judgement(LogRecord Record, Verdict Verdict);
