namespace Ace.Logs;

/// <summary>A stretch of text that a group of a regular expression took.</summary>
/// <param name="Group">The group's place among the expression's groups. The whole match is 0.</param>
/// <param name="Start">Of the stretch.</param>
/// <param name="Length">Of the stretch.</param>
internal readonly record struct GroupCapture(int Group, int Start, int Length);
