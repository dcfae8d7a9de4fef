using Ace.Bench.Data;
using Ace.Common;
using Ace.Entities;
using Ace.Records;

namespace Ace.Tests;

// Trackers of messages.
public sealed partial class EntityTests
{
    [Fact]
    public void A_pattern_masks_what_varies_and_the_count_is_exact_for_what_was_there_from_the_start()
    {
        string[] ways = ["password", "publickey"];
        IReadOnlyList<Entity> found = new EntityTracker(new() { Radius = 0.2 })
            .Teach(
                Enumerable
                    .Range(0, 9000)
                    .Select(i =>
                        Make.Bare(
                            i % 3 == 0
                                ? $"disk {i} is full"
                                : $"Failed {ways[i % 2]} for the remote user named root from 10.0.0.{i % 250} port {i} on this gateway"
                        )
                    )
            )
            .Find();

        Assert.Equal(
            [
                ("Failed <*> for the remote user named root from <*> port <*> on this gateway", 6000L),
                ("disk <*> is full", 3000L),
            ],
            found.Select(entity => (entity.Pattern, entity.Occurrences))
        );
    }

    [Fact]
    public void Messages_that_come_after_a_start_of_short_words_are_masked_too() =>
        Assert.Equal(
            [("Connection from <*> closed", 3000L), ("ok", 2100L)],
            new EntityTracker()
                .Teach(
                    Enumerable
                        .Range(0, 5200)
                        .Select(i =>
                            Make.Bare(
                                i < 100 ? ""
                                : i < 2200 ? "ok"
                                : $"Connection from 10.0.0.{i} closed"
                            )
                        )
                )
                .Find()
                .Select(entity => (entity.Pattern, entity.Occurrences))
        );

    [Fact]
    public void A_message_field_is_compared_even_where_most_of_it_is_noise()
    {
        SeededRandom random = new(1);
        EntityTracker tracker = new EntityTracker().Teach(
            Enumerable
                .Range(0, 1000)
                .Select(i =>
                    Make.Record(
                        ("Level", "INFO"),
                        ("Message", i % 20 == 0 ? "disk is full now" : $"{Word()} {Word()} {Word()} {Word()}")
                    )
                )
        );

        Assert.Equal(
            ("disk is full now  Level=INFO", 50),
            tracker.Find().Select(entity => (entity.Pattern, entity.Occurrences)).Single()
        );

        string Word() => string.Concat(Enumerable.Range(0, 6).Select(_ => (char)('g' + random.Next(20))));
    }
}
