using Ace.Bench.Data;
using Ace.Entities;
using Ace.Records;
using Ace.Storage;

namespace Ace.Tests;

// Saving, loading and merging trackers.
public sealed partial class EntityTests
{
    private static readonly Dictionary<string, TrackerOptions> s_setups = new()
    {
        ["mixed"] = new(),
        ["text by the clock"] = s_hourly with { IncludeFields = ["Message"] },
        ["ladder"] = new()
        {
            IncludeFields = ["Bytes"],
            MinRadius = 10,
            MaxRadius = 300,
            HalfLife = HalfLife.Of(900),
        },
    };

    public static TheoryData<string> Setups => [.. s_setups.Keys];

    [Theory]
    [MemberData(nameof(Setups))]
    public void Neither_saving_nor_asking_changes_how_a_tracker_goes_on(string setup)
    {
        (EntityTracker steady, EntityTracker saved) = (
            new EntityTracker(s_setups[setup]).Teach(Make.Events(5000)),
            new(s_setups[setup])
        );
        foreach (LogRecord[] part in Make.Events(5000).Chunk(683))
        {
            Assert.NotEmpty(saved.Teach(part).Find());
            saved = saved.Reloaded();
        }

        Assert.Equal(Models.ToBytes(steady), Models.ToBytes(saved));
        Assert.Equal(
            steady.Find().Select(entity => (entity.Pattern, entity.Fraction)),
            saved.Find().Select(entity => (entity.Pattern, entity.Fraction))
        );
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void Mutated_trackers_are_refused_or_work(string setup)
    {
        EntityTracker young = new EntityTracker(s_setups[setup] with { MinFraction = 0.3 }).Teach(Make.Events(40));

        Assert.All(
            [young.Reloaded(), Models.Merge([young.CreateTwin().Teach(Make.Events(60)), young]).Teach(Make.Events(5))],
            tracker => Fuzz.Mutate(tracker, loaded =>
                {
                    Fuzz.Tolerate(() => loaded.Teach(Make.Events(5)).Find());
                    Fuzz.Tolerate(() => Models.Merge([loaded, loaded]).Find());
                })
        );
    }

    [Fact]
    public void Merged_text_adds_up_exactly_and_merged_vectors_say_that_they_are_estimates()
    {
        LogRecord[] faces = EntityTrials.Faces(9000, seed: 3),
            events = Make.Events(9000);
        EntityTracker original = new EntityTracker().Teach(faces[..500]);

        Entity text = Models
            .Merge(
                events.Chunk(4000).Select(part => new EntityTracker(new() { IncludeFields = ["Message"] }).Teach(part))
            )
            .Find()[0];
        Entity vector = Models.Merge(faces.Chunk(4000).Select(part => original.CreateTwin().Teach(part))).Find()[0];

        Assert.Equal(
            (events.Count(record => $"{record[4]}" == "request was served"), true),
            (text.Occurrences, text.IsLowerBound)
        );
        Assert.Equal((0, false), (vector.Representative.Index, vector.IsLowerBound));
        Assert.Equal(0.27, vector.Fraction, 0.04);
        Assert.Contains(
            "-Radius is",
            Assert
                .Throws<ModelException>(() => Models.Merge([original, new EntityTracker().Teach(faces[500..900])]))
                .Message
        );
    }
}
