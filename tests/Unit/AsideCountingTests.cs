using Ace.Detection;
using Ace.Records;
using Ace.Storage;

namespace Ace.Tests;

/// <summary>A detector that counts on another core is, whenever it is asked, the one that counts by itself.</summary>
public sealed class AsideCountingTests
{
    private const int Records = 20_000;

    [Theory]
    [InlineData(HashFamily.Grid, null)]
    [InlineData(HashFamily.Srp, null)]
    [InlineData(HashFamily.MinHash, null)]
    [InlineData(HashFamily.Grid, 3000)]
    public void Every_question_gets_the_plain_answer(HashFamily family, int? window)
    {
        Detector plain = new(new() { HashFamily = family, Window = window });
        Detector aside = new(plain.Options);
        LogRecord[] records = Make.Requests(Records);
        int asked = 0;
        for (int index = 0; index < Records; index++)
        {
            aside.ExpectMany();
            plain.Add(records[index]);
            aside.Add(records[index]);
            if (index is 2500 or 2501 or 7777 or 8000 or 12_345 or 19_000)
            {
                Func<Detector, object> ask = Question(asked++ % (window is null ? 5 : 4), records[index]);
                Assert.Equal(ask(plain), ask(aside));
            }
        }

        Assert.Equal(Models.ToBytes(plain), Models.ToBytes(aside));
    }

    // From 2,000 points on, the calibration that ends the warm-up is taken on all cores.
    [Theory]
    [InlineData(1999)]
    [InlineData(2000)]
    [InlineData(3000)]
    public void Calibrating_adds_nothing_to_a_window(int window)
    {
        Detector detector = new(new() { Window = window });

        Array.ForEach(Make.Requests(4000), detector.Add);

        Assert.Equal(window, detector.PointCount);
        Assert.Equal((long)window * detector.Options.TableCount, detector.Counters().Sum());
    }

    [Fact]
    public void A_bad_record_is_refused_at_once_and_costs_only_itself()
    {
        Detector plain = new();
        Detector aside = new();
        LogRecord[] records = Make.Requests(Records);
        for (int index = 0; index < Records; index++)
        {
            aside.ExpectMany();
            plain.Add(records[index]);
            aside.Add(records[index]);
            if (index % 4000 == 3999)
            {
                Assert.Throws<RecordException>(() => aside.Add(records[index].With((4, "broken"))));
            }
        }

        aside.CatchUp();

        Assert.Equal(Models.ToBytes(plain), Models.ToBytes(aside));
    }

    [Fact]
    public void Threads_that_add_and_ask_together_lose_nothing()
    {
        Detector detector = new();
        LogRecord[] records = Make.Requests(Records);

        Parallel.For(0, Records, index =>
        {
            detector.ExpectMany();
            detector.Add(records[index]);
            if (index % 5000 == 0)
            {
                detector.Test(records[index]);
            }
        });

        Assert.Equal(Records, detector.PointCount);
        Assert.Equal((long)Records * detector.Options.TableCount, detector.Counters().Sum());
    }

    private static Func<Detector, object> Question(int number, LogRecord last) =>
        number switch
        {
            0 => detector => detector.PointCount,
            1 => detector => detector.Mean,
            2 => detector => detector.Test(last).RawScore,
            3 => detector => detector.Test(last.With((4, 1e9)), new() { Learn = true }).RawScore,
            _ => detector =>
            {
                detector.Remove(last);
                return detector.Mean;
            },
        };
}
