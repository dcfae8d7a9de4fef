using System.Globalization;
using Ace.Bench.Data;
using Ace.Classification;
using Ace.Detection;
using Ace.Entities;
using Ace.Logs;
using Ace.Similarity;
using Ace.Storage;

namespace Ace.Tests;

/// <summary>
/// Files that were saved once and are never rewritten. Beside each is a transcript of what the model did before it was saved, and
/// every later release must give the same from the file.
/// </summary>
public sealed class FixtureTests
{
    private static readonly string s_folder = Path.Combine(DataFolder.Checkout, "tests", "Fixtures");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(s_folder, "*.ace").Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_frozen_file_opens_whole_and_does_what_it_did(string name) =>
        Assert.Equal(
            File.ReadAllLines(Path.Combine(s_folder, $"{name}.txt")),
            Transcript(Models.Load(Path.Combine(s_folder, $"{name}.ace")))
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

    /// <summary>For a new kind or version: call this once, and commit both files.</summary>
    internal static void Freeze(string name, AceModel model)
    {
        using FileStream file = new(Path.Combine(s_folder, $"v{Envelope.Version}-{name}.ace"), FileMode.CreateNew);
        file.Write(Models.ToBytes(model));
        File.WriteAllLines(Path.ChangeExtension(file.Name, "txt"), Transcript(model));
    }

    private static IEnumerable<string> Transcript(AceModel model) =>
        (
            model switch
            {
                Detector detector => Transcript(detector),
                OddSketch sketch => Transcript(sketch),
                EntityTracker tracker => tracker
                    .Teach(Make.Events(4500)[2550..])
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

        foreach (Records.LogRecord record in Make.Events(2900)[2550..])
        {
            Verdict verdict = detector.Test(record, new() { Learn = detector.Privacy is null });
            if (record.Index % 50 == 0)
            {
                yield return $"{record.Index}: {verdict.Status} {verdict.Score:G6} {verdict.PValue:G4} {verdict.Estimate:G9}";
            }
        }
    }
}
