using System.Globalization;
using System.Text;
using Ace.Bench.Data;
using Ace.Classification;
using Ace.Common;
using Ace.Detection;
using Ace.Entities;
using Ace.Incidents;
using Ace.Logs;
using Ace.Records;
using Ace.Similarity;
using Ace.Storage;

namespace Ace.Tests;

/// <summary>
/// Files that were saved once and are never rewritten. Beside each is a transcript of what the model did before it was saved, and
/// every later release must give the same from the file.
/// </summary>
public sealed class FixtureTests
{
    // The frozen models of a text log learned this many of its records.
    private const int LearnedOfTextLog = 2550;

    private static readonly string s_folder = Path.Combine(DataFolder.Checkout, "tests", "Fixtures");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(s_folder, "*.ace").Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_frozen_file_opens_whole_and_does_what_it_did(string name) =>
        Assert.Equal(
            File.ReadAllLines(Path.Combine(s_folder, $"{name}.txt")),
            Transcript(name, Models.Load(Path.Combine(s_folder, $"{name}.ace")))
        );

    [Fact]
    public void Every_kind_has_a_frozen_file_of_this_version() =>
        Assert.Equal(
            Enum.GetValues<ModelKind>(),
            Directory
                .GetFiles(s_folder, $"v{Envelope.Version}-*.ace")
                .Select(path => Models.Load(path).Kind)
                .Distinct()
                .Order()
        );

    [Fact]
    public void The_frozen_models_of_a_text_log_hold_its_templates_measures_and_recipe()
    {
        Schema detector = ((Detector)Models.Load(Path.Combine(s_folder, "v2-text-log.ace"))).SettledSchema!;
        Schema tracker = ((EntityTracker)Models.Load(Path.Combine(s_folder, "v2-text-log-tracker.ace"))).SettledSchema!;

        Assert.Contains(detector.Columns, field => field is { Name: "Body.Numbers", Measures: not null });
        Assert.All([detector, tracker], schema =>
        {
            Assert.Contains(schema.Columns, field => field is { Name: "Body", Templates: MessageTemplates });
            Assert.NotNull(schema.Recipe);
        });
    }

    /// <summary>For a new kind or version: call this once, and commit both files.</summary>
    internal static void Freeze(string name, AceModel model)
    {
        using FileStream file = new(Path.Combine(s_folder, $"v{Envelope.Version}-{name}.ace"), FileMode.CreateNew);
        file.Write(Models.ToBytes(model));
        File.WriteAllLines(Path.ChangeExtension(file.Name, "txt"), Transcript(name, model));
    }

    private static IEnumerable<string> Transcript(string name, AceModel model) =>
        (
            model switch
            {
                Detector detector when name.Contains("wide") => WideFixtures.Transcript(detector),
                Detector detector when HasBody(detector.SettledSchema) => TranscriptOfTextLog(detector),
                Detector detector => Transcript(detector),
                IncidentMonitor monitor => Transcript(monitor),
                OddSketch sketch => Transcript(sketch),
                EntityTracker tracker => tracker
                    .Teach(NextRecords(tracker.SettledSchema))
                    .Find()
                    .Select(entity => (FormattableString)$"{entity.Fraction:G9} {entity.Radius:G9} {entity.Pattern}"),
                Classifier classifier => Make.Events(8, seed: 2)
                    .Select(classifier.Predict)
                    .Select(guess =>
                        (FormattableString)
                            $"{guess.Label} {guess.Score:0.00}, of {classifier.PointCount} at {classifier.Accuracy}"
                    ),
                _ => throw new NotSupportedException(),
            }
        ).Select(line => line.ToString(CultureInfo.InvariantCulture).TrimEnd());

    private static bool HasBody(Schema? schema) => schema?.Columns.Any(field => field.Name == LogFields.Body) ?? false;

    private static LogRecord[] NextRecords(Schema? schema) =>
        HasBody(schema) ? TextLog(schema!.Recipe)[LearnedOfTextLog..] : Make.Events(4500)[2550..];

    private static IEnumerable<FormattableString> TranscriptOfTextLog(Detector detector)
    {
        foreach (LogRecord record in NextRecords(detector.SettledSchema))
        {
            Verdict verdict = detector.Test(record, new() { Learn = true });
            if (record.Index % 250 == 0 || verdict.Status == AnomalyStatus.Anomaly)
            {
                yield return $"{record.Index}: {verdict.Status} {verdict.Score:G6} {verdict.PValue:G4} {verdict.Estimate:G9}";
            }
        }
    }

    /// <summary>
    /// The log that the frozen models learned the start of, so it must not change. Later come a slow request (2700), a
    /// small backup (2800), a new message (2900), and a new name in a known message (3000), which is no news.
    /// </summary>
    private static LogRecord[] TextLog(string? recipe)
    {
        SeededRandom random = new(1);
        string text = string.Concat(
            Enumerable.Range(0, 4500).Select(i => $"{Make.Noon.AddSeconds(i):s} {AfterStamp(i)}\n")
        );
        using LogFolder logs = new();
        LogSource source = new([logs.Write(Encoding.UTF8.GetBytes(text))], new() { Recipe = recipe }, logs);
        return [.. source.Records().Select(record => record.Copy())];

        string AfterStamp(int index) =>
            (index, random.Next(20)) switch
            {
                (2700, _) => "INFO Shop.Web: Request 17 was served in 52000 ms",
                (2800, _) => "INFO Shop.Store: Backup wrote 2 MB",
                (2900, _) => "INFO Shop.Store: The journal is damaged",
                (3000, _) => "INFO Shop.Users: User zacharias signed in from 10.0.0.9",
                (_, < 9) => $"INFO Shop.Web: Request {random.Next(9999)} was served in {20 + random.Next(60)} ms",
                (_, < 14) => $"INFO Shop.Users: User {Name()} signed in from 10.0.0.{random.Next(250)}",
                (_, < 17) => $"INFO Shop.Store: Backup wrote {400 + random.Next(50)} MB",
                (_, < 19) => $"WARN Shop.Jobs: The worker is now {(random.Next(2) == 0 ? "paused" : "running")}",
                _ => $"ERROR Shop.Store: Could not store basket {random.Next(999)}\n"
                    + "System.TimeoutException: No connection was free\n   at Shop.Data.Pool.Take()",
            };

        string Name() => $"{Syllable()}{Syllable()}ri";

        string Syllable() => $"{"klmnprst"[random.Next(8)]}{"aeiou"[random.Next(5)]}";
    }

    /// <summary>The frozen monitor took the first half of this, which ends inside an incident. So it must not change.</summary>
    internal static LogEvent[] MixedEvents()
    {
        IEnumerable<string> lines = Enumerable
            .Range(0, 6000)
            .Select(second =>
                MadeUpLog.Line(
                    second,
                    second switch
                    {
                        >= 2980 and < 3100 when second % 2 == 0 => $"ERROR Db: Query of job-{second / 4} failed",
                        >= 5000 and < 5200 => $"INFO Web: Served job-{second / 4} in 900 ms",
                        _ =>
                            $"INFO Web: {(second % 4 == 3 && second / 4 != 1000 ? "Finished" : "Served")} job-{second / 4} in {20 + (second % 17)} ms",
                    }
                )
            );
        IEnumerable<LogEvent> metrics = IncidentTrials.Events(
            SeriesTrials.Rows(600, 10, second => second == 4000 ? 900 : 100 + (second % 70) + (second % 13))
        );
        return [.. TimeOrder.Merge([IncidentTrials.Events(lines), metrics])];
    }

    private static IEnumerable<FormattableString> Transcript(IncidentMonitor monitor) =>
        IncidentTrials
            .Stream(MixedEvents().Skip((int)monitor.RecordCount), monitor)
            .Select(told =>
                (FormattableString)
                    $"{told.RaisedIndex}: {told.State} {told.Id} {told.Lead.Kind} from record {told.Lead.Lead.Record.Index}, {told.Occurrences} in all"
            );

    // New sketches must go on matching old ones, so these pin the hashes too.
    private static IEnumerable<FormattableString> Transcript(OddSketch sketch) =>
        [
            $"{sketch.Name} {sketch}",
            $"{sketch.Compare(OddSketch.OfText("the disk on web1 is nearly full again today")).Similarity:G6}",
            $"{OddSketch.OfText("Déjà vu", new() { Bits = 64, Mode = SketchMode.Direct, ShingleUnit = ShingleUnit.Character, CaseSensitive = true, Seed = 9 })}",
            $"{OddSketch.OfWeighted(new Dictionary<string, double> { ["a"] = 0.25, ["b"] = 7 }, new() { Bits = 64 })}",
        ];

    private static IEnumerable<FormattableString> Transcript(Detector detector)
    {
        yield return $"{detector.PointCount} records, mean {detector.Mean:G9}, fields {string.Join(' ', detector.Fields.Select(field => $"{field.Name}:{field.Kind}"))}";
        foreach (Bookmark mark in Bookmark.FromBytes(detector.Attachment))
        {
            yield return $"{mark.Path} read to line {mark.Place.Line}, {mark.Records} records, {string.Join(' ', mark.Memory)}";
        }

        foreach (LogRecord record in Make.Events(2900)[2550..])
        {
            Verdict verdict = detector.Test(record, new() { Learn = detector.Privacy is null });
            if (record.Index % 50 == 0)
            {
                yield return $"{record.Index}: {verdict.Status} {verdict.Score:G6} {verdict.PValue:G4} {verdict.Estimate:G9}";
            }
        }
    }
}
