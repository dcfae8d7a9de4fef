using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

public sealed class VerdictStreamTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_verdict_comes_in_order_with_its_time_and_group(bool learnsAsItGoes)
    {
        LogRecord[] records = Make.Events(3000);
        DetectorOptions options = new() { GroupBy = ["Host"], TimeProperty = "Time" };
        SearchRequest request = new(default);
        IJudge judge = learnsAsItGoes
            ? new RunningJudge(records, new Detector(options), request)
            : new WholeInputJudge(new RecordList(records), options, request);

        Verdict[] verdicts = [.. judge.Judge(default).Select(judgement => judgement.Verdict)];

        Assert.Equal(
            records.Select(record => new Moment(record.Index, Make.Noon.AddSeconds(record.Index).UtcTicks)),
            verdicts.Select(verdict => verdict.Moment)
        );
        Assert.Equal(5, verdicts.DistinctBy(verdict => verdict.Group).Count());
        Assert.Equal(5, records.Zip(verdicts, (record, verdict) => ($"{record[1]}", verdict.Group)).Distinct().Count());
    }
}
