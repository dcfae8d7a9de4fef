using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

/// <summary>
/// The records of the frozen detectors whose names have "wide" in them, so they must not change. Each learned the first
/// <see cref="Learned"/>.
/// </summary>
internal static class WideFixtures
{
    public const int Learned = 24;

    public static LogRecord[] Records(HashFamily family) =>
        family switch
        {
            HashFamily.Grid => CleanStreams.Generate(random => Numbers(random, 600), 500, seed: 1),
            HashFamily.Srp => CleanStreams.Generate(random => Numbers(random, 256), 200, seed: 1),
            _ => CleanStreams.Generate(random => [Text(random, 250)], 200, seed: 1),
        };

    public static IEnumerable<FormattableString> Transcript(Detector detector)
    {
        foreach (LogRecord record in Records(detector.Options.HashFamily)[Learned..])
        {
            if (record.Index % 100 == 0 && detector.Options.HashFamily == HashFamily.Grid)
            {
                record[7] = 500;
            }

            Verdict verdict = detector.Test(record, new() { Learn = true });
            if (record.Index % 25 == 0)
            {
                yield return $"{record.Index}: {verdict.Status} {verdict.Score:G6} {verdict.PValue:G4} {verdict.Estimate:G9}";
            }
        }
    }

    public static string Text(SeededRandom random, int words) =>
        string.Join(' ', Enumerable.Range(0, words).Select(_ => Word(random)));

    private static string Word(SeededRandom random) =>
        string.Concat(Enumerable.Range(0, 3).Select(_ => "klmnprst"[random.Next(8)]));

    private static FieldValue[] Numbers(SeededRandom random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (FieldValue)(50 + random.Next(20) + random.Next(20)))];
}
