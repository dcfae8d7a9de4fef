namespace Ace.Detection;

// What a search adds once it has learned its whole input. None of it is saved.
internal sealed partial class GroupBaseline
{
    private SecondLook? _secondLook;
    private LoneLines? _loneLines;

    /// <summary>Call after the last calibration. From here on, only learned records may be judged.</summary>
    /// <param name="ranksNormal">Records that are no anomalies may be shown.</param>
    public void Review(bool ranksNormal)
    {
        if (LearnedCounts.Evidence is not { } evidence || Counts.Total < Milestones.ReadyAt)
        {
            return;
        }

        int[] columns = [.. Enumerable.Range(0, Schema.Columns.Length)];
        IEnumerable<int> texts = columns.Where(column => Schema.Columns[column].IsFreeText);
        _loneLines = LoneLines.Find(
            texts.Select(column => evidence.Checks[column]).OfType<CategoryCheck>(),
            Counts.Total
        );

        if (!ranksNormal && !SecondLook.MayChangeVerdicts(_alarmSurprise))
        {
            return;
        }

        // The column for the numbers in a message already says how strange they are, and is no place to measure from.
        int[] numbers = [.. columns.Where(column => Schema.Columns[column] is { IsNumeric: true, Measures: null })];
        _secondLook = SecondLook.Fit(_calibration.Sample, numbers, NewFullBlock, _measureSample, _space.Options.Seed);
    }

    /// <summary>Only anomalies will be shown from now on. Other threads may be measuring meanwhile.</summary>
    public void StopRankingNormal() => _secondLook = SecondLook.MayChangeVerdicts(_alarmSurprise) ? _secondLook : null;
}
