using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Entities;
using Ace.Records;
using Ace.Storage;

namespace Ace.Tests;

/// <summary>The templates of messages, and the numbers inside them.</summary>
public sealed class TemplateTests
{
    private static readonly string[] s_words =
        "red green blue large small oak table chair lamp sofa garden cheap old new desk shelf".Split(' ');

    [Theory]
    [InlineData("Search for \"{phrase}\" gave {n} results", "Search for \"<*>\" gave <*> results")]
    [InlineData("Renamed the list to {phrase} for customer {n}", "Renamed the list to <*> for customer <*>")]
    [InlineData("Customer {n} searched for {phrase}", "Customer <*> searched for <*>")]
    [InlineData("session closed for user {ann|bob|eve|root}", "session closed for user <*>")]
    [InlineData("Cannot reach {a.example.com|10.0.0.7|b.example.org} today", "Cannot reach <*> today")]
    [InlineData("Failed\nSystem.Exception: {n}\n   at {Shop.Cart|Shop.Pay}.Run()", "Failed | System.Exception: <*>")]
    public void A_value_is_one_slot_however_long_it_is(string form, string pattern)
    {
        Entity only = Assert.Single(new EntityTracker().Teach(Lines(form, 1500)).Find());

        Assert.Equal((pattern, 1500), (only.Pattern, only.Occurrences));
    }

    [Theory]
    [InlineData("The virtual machine {n} on the main host was {Started|Paused} by the manager of life cycles", 2)]
    [InlineData("Ran {SELECT|UPDATE|DELETE} on the table of orders in the main database for tenant {n}", 3)]
    [InlineData("The lease of this host on the {primary|replica} lock ends in less than {n} seconds", 2)]
    [InlineData("Served GET {/cart|/pay|/home|/help|/shop} to a customer in {n} ms without any fault at all", 5)]
    public void A_word_with_few_values_is_part_of_the_template(string form, int templates)
    {
        IReadOnlyList<Entity> found = new EntityTracker().Teach(Lines(form, 1500)).Find();

        Assert.Equal(templates, found.DistinctBy(entity => entity.Pattern).Count());
        Assert.Equal(1500, found.Sum(entity => entity.Occurrences));
    }

    [Fact]
    public void A_verb_that_first_comes_late_is_its_own_entity()
    {
        const string Form = "The virtual machine {n} on the main host was VERB by the manager of life cycles";
        EntityTracker tracker = new EntityTracker().Teach([
            .. Lines(Form.Replace("VERB", "started"), 2100),
            .. Lines(Form.Replace("VERB", "{paused|stopped}"), 2000),
        ]);

        Assert.Equal(3, tracker.Find().Count);
    }

    [Theory]
    [InlineData("took 52000 ms", "52000 ms", 52)]
    [InlineData("done in 1.5s.", "1.5s", 1.5)]
    [InlineData("sent 1,500 KB to 10.0.0.7:8080", "1,500 KB", 1_536_000)]
    [InlineData("queue_depth=90 status=200", "90", 90)]
    [InlineData("job 7 wrote 12 rows", "12 rows", 12)]
    public void A_number_with_a_unit_or_a_word_of_measure_is_found(string message, string written, double value) =>
        Assert.Equal([(written, value)], MeasuresIn(message));

    [Theory]
    [InlineData("from 10.0.0.7 port 50112 ssh2")]
    [InlineData("request 4711 succeeds with id=52000")]
    [InlineData("block blk_-7712 at 10:00:00 s, hash 5d41b")]
    public void Ids_ports_and_times_are_no_measures(string message) => Assert.Empty(MeasuresIn(message));

    [Fact]
    public void A_duration_is_judged_against_its_own_template_also_after_a_save()
    {
        SeededRandom random = new(1);
        Detector taught = new Detector().Teach(
            Enumerable
                .Range(0, 3000)
                .Select(i =>
                    Make.Bare(
                        (i % 3) switch
                        {
                            0 => $"Query {i} took {20 + random.Next(60)} ms",
                            1 => $"Backup {i} took {40_000 + random.Next(20_000)} ms",
                            _ => $"Sent {i * 100} bytes so far from port {random.Next(1000)}",
                        }
                    )
                )
        );

        foreach (Detector detector in (Detector[])[taught, (Detector)Models.FromBytes(Models.ToBytes(taught))])
        {
            Verdict slow = detector.Test(Make.Bare("Query 7 took 52000 ms"));
            Assert.Equal(AnomalyStatus.Anomaly, slow.Status);
            Assert.Matches("^Value has 52000 ms, usually 2. to 7. ms", slow.Reason);
            Assert.Equal(AnomalyStatus.Anomaly, detector.Test(Make.Bare("Query 7 took 52 s")).Status);
            Assert.Equal(AnomalyStatus.Normal, detector.Test(Make.Bare("Backup 7 took 52000 ms")).Status);
            Assert.Equal(
                AnomalyStatus.Normal,
                detector.Test(Make.Bare("Sent 900000000 bytes so far from port 65000")).Status
            );
        }

        Fuzz.Mutate(taught, detector => Fuzz.Tolerate(() => detector.Test(Make.Bare("Query 7 took 52000 ms"))));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1.0)]
    public void A_long_tail_alone_is_seldom_strange(double spread)
    {
        Random random = new(1);
        Measure[] durations =
        [
            .. MathNet
                .Numerics.Distributions.LogNormal.Samples(random, 4, spread)
                .Take(100_000)
                .Select(ms => new Measure(0, Math.Round(ms) / 1000, new(Dimension.Time, 1e-3), default, default)),
        ];

        MeasureRange range = MeasureRange.Fit(durations[..300]);

        Assert.InRange(durations.Count(duration => range.Excess(duration.Value) > 0), 0, 10);
        Assert.True(range.Excess(52) > 0);
    }

    [Fact]
    public void Any_text_has_a_pattern_and_its_own_hash_again()
    {
        const string Marks = "ab1 \n\"'“/\\:.~=\e[m%,at ";
        SeededRandom random = new(2);
        string[] texts =
        [
            .. Enumerable
                .Range(0, Fuzz.Rounds(2000))
                .Select(_ =>
                    string.Concat(Enumerable.Range(0, random.Next(40)).Select(_ => Marks[random.Next(Marks.Length)]))
                ),
        ];
        MessageTemplates templates = MessageTemplates.Learn(texts, TemplateUse.Grouping);
        MessageTemplates loaded = MessageTemplates.Read(ModelWriter.Replay(templates.Write));

        foreach (string text in texts)
        {
            Assert.Equal(templates.Hash(text), loaded.Hash(text));
            Assert.DoesNotContain('\n', templates.Pattern(text));
            Assert.All(MeasuresIn(text), measure => Assert.True(measure.Value >= 0));
        }
    }

    private static List<(string Written, double Value)> MeasuresIn(string message)
    {
        List<(string, double)> found = [];
        foreach (Measure measure in new MessageNumbers(message))
        {
            found.Add((message[measure.Text], measure.Value));
        }

        return found;
    }

    /// <summary>Fills {n} with a number, {phrase} with one to five words, and {a|b} with either.</summary>
    private static LogRecord[] Lines(string form, int count)
    {
        Random random = new(1);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    Make.Bare(string.Concat(form.Split('{', '}').Select((part, i) => i % 2 == 0 ? part : Fill(part))))
                ),
        ];

        string Fill(string slot) =>
            slot switch
            {
                "n" => $"{random.Next(1000)}",
                "phrase" => string.Join(' ', random.GetItems(s_words, 1 + random.Next(5))),
                _ => random.GetItems(slot.Split('|'), 1)[0],
            };
    }
}
