using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Bench.Data;

/// <summary>The ways in which benchmarks and tests put a detector to work.</summary>
internal static class Trials
{
    public static Judgement[] Find(
        LogRecord[] records,
        DetectorOptions? options = null,
        TestOptions rule = default,
        int? top = null
    ) => [.. new AnomalySearch(options ?? new(), new(rule) { Top = top }).Run(new RecordList(records))];

    /// <summary>Each record's score when all are learned, as Find-AceAnomaly gives it.</summary>
    public static double[] ScoreAll(LogRecord[] records, DetectorOptions options)
    {
        WholeInputJudge judge = new(new RecordList(records), options, new());
        return [.. judge.Judge(default).Select(judgement => judgement.Verdict.Score)];
    }

    public static Detector Learn(IEnumerable<LogRecord> records, DetectorOptions? options = null) =>
        new Detector(options).Teach(records);

    public static Detector Teach(this Detector detector, IEnumerable<LogRecord> records)
    {
        foreach (LogRecord record in records)
        {
            detector.Add(record);
        }

        return detector;
    }

    /// <summary>Searches 10,000 normal records mixed with 50 that are 8 to 16 deviations out in some fields.</summary>
    public static (int Outliers, int Others) FindPlanted(int fields, int fieldsOff, long seed)
    {
        const int Every = 201;
        int index = 0;
        LogRecord[] records = CleanStreams.Generate(random => Draw(random, index++ % Every == 0), 10_050, seed);
        Judgement[] found = Find(records);
        int outliers = found.Count(match => match.Record.Index % Every == 0);
        return (outliers, found.Length - outliers);

        FieldValue[] Draw(SeededRandom random, bool isOutlier)
        {
            double[] values = [.. Enumerable.Range(0, fields).Select(_ => random.NextGaussian())];
            for (int i = 0, first = random.Next(fields); isOutlier && i < fieldsOff; i++)
            {
                values[(first + i) % fields] = 8 + (8 * random.NextDouble());
            }

            return Array.ConvertAll(values, value => (FieldValue)value);
        }
    }
}
