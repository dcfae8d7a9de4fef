using System.Management.Automation;
using Ace.Angles;
using Ace.Common;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Ranks wide records by how narrow an angle the others fill, as seen from each.</summary>
[Cmdlet(VerbsCommon.Find, "AngleOutlier", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(AngleOutlier))]
public sealed class FindAngleOutlierCommand : WholeInputCommand
{
    // Work that is expected to take longer gets a warning.
    private const int LongSeconds = 600;

    private FastVoa _estimator = new();

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = 10;

    [Parameter]
    public SwitchParameter Exact { get; set; }

    [Parameter]
    public int? Projections { get; set; }

    [Parameter]
    public int? SketchSize { get; set; }

    [Parameter]
    public int? Repetitions { get; set; }

    [Parameter]
    public SwitchParameter Standardize { get; set; }

    [Parameter]
    public long Seed { get; set; }

    private bool AsksForSketches => (Projections ?? SketchSize ?? Repetitions) is not null;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _estimator = this.CheckSettings(NewEstimator);
    }

    protected override void EndProcessing()
    {
        NumberTable table = this.CheckSettings(() =>
            new NumberTable(AllRecords(), FieldRules.Inferring(Selection, Culture, numbersOnly: true), Refuse)
        );
        WriteWarnings(table.Schema.Warnings);
        WriteVerbose($"Comparing by: {Wording.Names(table.Schema.Columns.Select(field => field.Name))}");
        PointCloud cloud = this.CheckSettings(() => new PointCloud(Standardize ? table.Standardized() : table.Rows));
        if (!Standardize && table.SwampingField is { } name)
        {
            WriteWarning(
                $"Field '{Wording.Printable(name)}' varies far more than the rest together, "
                    + "so it decides the ranking. If the fields are in unlike units, add -Standardize."
            );
        }

        bool isExact = Exact || (!AsksForSketches && ExactAngles.Cost(cloud) <= _estimator.Cost(cloud));
        WarnIfLong(isExact ? ExactAngles.Cost(cloud) : _estimator.Cost(cloud));
        RankedRow[] oddest = this.CheckSettings(() =>
            isExact
                ? ExactAngles.Find(cloud, Top, ShowProgress)
                : AngleShortlist.Find(cloud, _estimator, Top, ShowProgress)
        );
        Reporter.Finish();

        AngleMethod method = isExact ? AngleMethod.Exact : AngleMethod.FastVoa;
        int rank = 0;
        foreach ((int row, double variance) in oddest)
        {
            rank++;
            LogRecord record = table.Records[row];
            WriteObject(new AngleOutlier(rank, Math.Max(0, variance), method, record.Index, InputBehind(record)));
        }
    }

    private FastVoa NewEstimator()
    {
        if (Exact && AsksForSketches)
        {
            throw new ArgumentException(
                "-Exact makes no sketches, so it takes no -Projections, -SketchSize or -Repetitions."
            );
        }

        return new FastVoa(
            Projections ?? _estimator.Projections,
            SketchSize ?? _estimator.SketchSize,
            Repetitions ?? _estimator.Repetitions,
            Seed
        ).Validated();
    }

    private void WarnIfLong(double cost)
    {
        double seconds = cost / 1e9 / Environment.ProcessorCount;
        if (seconds > LongSeconds)
        {
            WriteWarning(
                $"This may take about {Wording.Duration(seconds)}. "
                    + "Fewer records or a smaller -SketchSize would be quicker, and Find-AceAnomaly far quicker."
            );
        }
    }

    private void ShowProgress(double share) => Reporter.OnWork("Measuring angles", share);
}
