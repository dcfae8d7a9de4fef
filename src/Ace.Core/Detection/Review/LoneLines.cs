namespace Ace.Detection;

/// <summary>
/// In a short log, counts cannot show that anything is as rare as 1 in 1,000. Yet where nearly every line repeats a
/// few kinds, the line that is like no other is what a reader is looking for, so a search calls it an anomaly.
/// </summary>
internal sealed class LoneLines
{
    private const int MaxLines = Tail.Handful - 1;
    private const int MinRecordsPerLine = 10;

    private readonly CategoryCheck[] _checks;

    private LoneLines(CategoryCheck[] checks) => _checks = checks;

    /// <summary>Null unless the log is short, and a field of text has lone lines but only a few.</summary>
    public static LoneLines? Find(IEnumerable<CategoryCheck> checksOfText, long total)
    {
        long allowed = Math.Min(MaxLines, total / MinRecordsPerLine);
        CategoryCheck[] checks = [.. checksOfText.Where(check => check.SeenOnce > 0 && check.SeenOnce <= allowed)];
        return checks.Length > 0 && total < Milestones.SettledAt ? new(checks) : null;
    }

    /// <summary>Raises the evidence of the block's lone lines. Its points must be among those learned.</summary>
    public void Measure(PointBlock block)
    {
        foreach (CategoryCheck check in _checks)
        {
            for (int point = 0; point < block.Count; point++)
            {
                bool hasText = block[check.Column, point] != PointBlock.Missing;
                if (hasText && check.CountOf(block, point) == 1)
                {
                    block.Evidence[point] = Math.Max(block.Evidence[point], FieldEvidence.Alarming);
                }
            }
        }
    }
}
