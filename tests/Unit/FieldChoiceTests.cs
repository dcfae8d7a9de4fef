using Ace.Bench.Data;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

public class FieldChoiceTests
{
    private static readonly DateTimeOffset s_start = new(2026, 3, 2, 9, 0, 0, TimeSpan.Zero);

    private static readonly Dictionary<string, (FieldKind Kind, Func<int, FieldValue> Value)> s_cases = new()
    {
        ["Ms"] = (FieldKind.Number, i => $"{9 + (i * 7 % 3)}"),
        ["Load"] = (FieldKind.Number, i => i % 4 == 0 ? "-" : $"{i * 7 % 13},5"),
        ["SortedSize"] = (FieldKind.Number, i => i * i * i),
        ["Took"] = (FieldKind.Duration, i => i % 2 == 0 ? $"{i * 7 % 900}ms" : "1.5s"),
        ["Elapsed"] = (FieldKind.Duration, i => TimeSpan.FromSeconds(i * 7 % 13)),
        ["Method"] = (FieldKind.Category, i => i % 3 == 0 ? "GET" : "POST"),
        ["IsCached"] = (FieldKind.Category, i => i % 2 == 0),
        ["Client"] = (FieldKind.Category, i => $"10.0.0.{i * 7 % 20}"),
        ["Result"] = (FieldKind.Category, i => i % 9 == 0 ? 404 : 200),
        ["EventId"] = (FieldKind.Category, i => 4624 + (i % 3)),
        ["Message"] = (FieldKind.Text, i => $"request {i} served from 10.0.0.{i} in time"),
        ["Url"] = (FieldKind.Url, i => $"/orders/{i * 7919 % 1000}/items"),
        ["When"] = (FieldKind.Time, i => s_start.AddMinutes(i).ToString("o")),
        ["Stamp"] = (FieldKind.Time, i => s_start.AddMinutes(i)),
        ["ts"] = (FieldKind.Time, i => 1.7e9 + (i * 1.5)),
        ["Clock"] = (FieldKind.Time, i => $"{9 + (i / 60):00}:{i % 60:00}"),
        ["Batch"] = (FieldKind.Ignore, i => $"{s_start.AddMinutes(i):yyyyMMddHHmm}"),
        ["Uptime"] = (FieldKind.Ignore, i => i * 10.5),
        ["FreeMB"] = (FieldKind.Number, i => 90_000 - (7 * i)),
        ["LinesOfCode"] = (FieldKind.Number, i => 100 + (i * 37 % 800)),
        ["Version"] = (FieldKind.Category, i => i % 2 == 0 ? "1.1" : "1.10"),
        ["Time"] = (FieldKind.Duration, i => i == 70 ? "05:00:00" : $"00:00:{10 + (i * 7 % 49)}"),
        ["Latency"] = (FieldKind.Number, i => i % 8 == 0 ? "timeout" : $"{i * 37 % 800}"),
        ["Speed"] = (FieldKind.Number, i => $"{i * 37 % 800} Mbps"),
        ["Price"] = (FieldKind.Number, i => $"${i * 37 % 800}.50"),
        ["Class"] = (FieldKind.Category, i => $"{2 + (i % 4)}xx"),
        ["Row"] = (FieldKind.Ignore, i => i + 1),
        ["Trace"] = (FieldKind.Ignore, i => new Guid(i, 1, 2, new byte[8]).ToString()),
        ["Session"] = (FieldKind.Ignore, i => $"{i * 2654435761L:x10}f"),
    };

    public static TheoryData<string> Cases => [.. s_cases.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_kind_is_inferred(string name)
    {
        Field field = Learn(name, new()).Fields[0];

        Assert.Equal(s_cases[name].Kind, field.Kind);
        Assert.NotEmpty(field.Reason);
    }

    [Fact]
    public void One_wide_record_at_the_start_takes_no_room_for_the_others()
    {
        LogRecord wide = new(RecordLayout.OfVector(4000));
        LogRecord narrow = new(new("a")) { [0] = 1 };
        long before = GC.GetAllocatedBytesForCurrentThread();

        SchemaInference.Infer([wide, .. Enumerable.Repeat(narrow, 2047)], FieldRules.Inferring(FieldSelection.All));

        // Room for the whole sample in each field would be 390 MB.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 40 << 20);
    }

    [Fact]
    public void A_counter_is_used_if_it_is_asked_for_or_is_all_there_is()
    {
        Assert.Equal(FieldKind.Number, Learn("Row", new() { IncludeFields = ["Row", "Other"] }).Fields[0].Kind);
        Assert.Equal(FieldKind.Number, Trials.Learn(Enumerable.Range(0, 100).Select(i => Make.Bare(i))).Fields[0].Kind);
    }

    [Fact]
    public void The_hour_is_judged_on_request()
    {
        Detector detector = Learn(
            "When",
            new() { FieldKinds = new Dictionary<string, FieldKind> { ["when"] = FieldKind.Hour } }
        );

        Assert.False(detector.Test(Make.Record(("When", "2026-04-01T10:30:00Z"), ("Other", 1))).IsAnomaly);
        Assert.StartsWith(
            "When 03h never seen",
            detector.Test(Make.Record(("When", "2026-04-01T03:30:00Z"), ("Other", 1))).Reason
        );
    }

    [Fact]
    public void A_number_and_its_text_are_one_category()
    {
        Detector detector = Learn("Result", new());

        Assert.Equal(
            detector.Test(Make.Record(("Result", 404), ("Other", 1))).Figures(),
            detector.Test(Make.Record(("other", "1"), ("RESULT", "404"))).Figures()
        );
    }

    [Fact]
    public void Names_in_a_message_are_masked_where_new_ones_are_routine()
    {
        string[] names = ["ann", "bob", "cyd", "dan", "eve", "fay", "gus", "hal", "ivy"];
        TextTemplates templates = WordTemplates.Learn([
            .. names.Select(name => $"Invalid user {name} from 10.0.0.1"),
            "Service was started",
            "Service was stopped",
        ]);

        Assert.Equal("Invalid user <*> from <*>", templates.Pattern("Invalid user zoe from fe80::1"));
        Assert.Equal(templates.Hash("Invalid user ann from 10.0.0.1"), templates.Hash("invalid user zoe from fe80::1"));
        Assert.NotEqual(templates.Hash("Service was started"), templates.Hash("Service was killed"));
        Assert.Equal(templates.Hash("Service was killed"), templates.Hash("Service was \e[1;31mkilled\e[0m"));
    }

    [Theory]
    [InlineData("http", "http.ms", true)]
    [InlineData("h*.MS", "http.ms", true)]
    [InlineData("f[1-3]", "f2", true)]
    [InlineData("Time [ms]", "Time [ms]", true)]
    [InlineData("f1", "f10", false)]
    public void Patterns_select_fields(string pattern, string name, bool matches)
    {
        Assert.Equal(matches, new FieldSelection([pattern], []).Includes(name));
        Assert.Equal(!matches, new FieldSelection([], [pattern]).Includes(name));
    }

    private static Detector Learn(string name, DetectorOptions options) =>
        Trials.Learn(
            Enumerable.Range(0, 200).Select(i => Make.Record((name, s_cases[name].Value(i)), ("Other", i % 3))),
            options
        );
}
