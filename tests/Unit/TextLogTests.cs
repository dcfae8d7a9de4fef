using System.Globalization;
using System.Text;
using Ace.Common;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

/// <summary>The general reader, on logs whose every part is known because the test wrote them.</summary>
public sealed partial class TextLogTests : IDisposable
{
    private static readonly string[] s_stamps =
    [
        "yyyy-MM-dd HH:mm:ss,fff",
        "yyyy-MM-dd'T'HH:mm:ss.fffffff'Z'",
        "yyyy-MM-dd HH:mm:ss.fff zzz",
        "yyyy/MM/dd HH:mm:ss",
        "yyyy.MM.dd-HH.mm.ss:fff",
        "yyyyMMdd HHmmss",
        "yyyyMMdd'T'HHmmss",
        "yyyyMMddHHmmssfff",
        "yyMMdd H:mm:ss",
        "dd.MM.yyyy HH:mm:ss",
        "dd/MM/yyyy HH:mm:ss",
        "dd-MM-yy HH:mm:ss",
        "M/d/yyyy h:mm:ss tt",
        "MM-dd HH:mm:ss.fff",
        "dd-MMM-yyyy HH:mm:ss.fff",
        "dd/MMM/yyyy:HH:mm:ss zz00",
        "d MMMM yyyy HH:mm:ss",
        "ddd, dd MMM yyyy HH:mm:ss 'GMT'",
        "ddd MMM d HH:mm:ss yyyy",
        "MMM d, yyyy h:mm:ss tt",
        "HH:mm:ss dd/MM/yyyy",
        "yyyy年MM月dd日 HH:mm:ss",
        "epoch",
    ];

    private static readonly string[] s_headers =
    [
        "{t} {l} {s}: ",
        "{t} [{l}] {s} - ",
        "[{t}] [{l}] [{s}] ",
        "{l} {t} [{thread}] {s} - ",
        "{l} [{thread}] {t} {s} - ",
        "[{l}] [{t}] {s}: ",
        "{t} - {s} - {l} - ",
        "{t}|{l}|{s}|",
        "{t} | {l} | {thread} | {s} | ",
        "{t}\t{l}\t{s}\t",
        "{t} {pid} {l} {s} [{thread}] ",
        "<{l}> {t} ({s}) ",
        "{t} :: {l} :: {s} :: ",
        "\e[90m{t}\e[0m \e[1;31m{l}\e[0m {s}: ",
    ];

    private static readonly string[][] s_levels =
    [
        ["DEBUG", "INFO", "WARN", "ERROR"],
        ["DBG", "INF", "WRN", "ERR"],
        ["Debug", "Information", "Warning", "Error"],
        ["FINE", "INFO", "WARNING", "SEVERE"],
    ];

    private static readonly string[] s_bodies =
    [
        "Stored basket 311 in 14 ms",
        "5 files were copied",
        "Error count is 0",
        "cache: miss for key [a] - retrying",
        "Last run was at 2020-01-01 10:00:00",
        "config.xml was not found",
        "connection closed",
    ];

    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Fact]
    public void Every_spelling_of_a_stamp_is_read_in_every_kind_of_header()
    {
        SeededRandom random = new(1);
        foreach (
            (string stamp, string header) in s_stamps.SelectMany(_ => s_headers, (stamp, header) => (stamp, header))
        )
        {
            (string text, string[] expected) = MakeLog(stamp, header, ref random);

            string[] found = [.. Read(text).Select(Parts)];

            Assert.True(
                expected.SequenceEqual(found),
                $"{text[..200]}\n{expected.Except(found).FirstOrDefault()}\n{found.Except(expected).FirstOrDefault()}"
            );
        }

        Assert.Empty(_logs.Faults);
        Assert.Empty(_logs.Warnings);
    }

    [Theory]
    [InlineData(
        "May 04, 2026 1:00:01 PM org.shop.Pay take\nSEVERE: No card",
        "2026-05-04 13:00:01|Error|org.shop.Pay|No card"
    )]
    [InlineData("E, [2026-05-04T08:00:01.12 #123] ERROR -- : No card", "2026-05-04 08:00:01|Error||No card")]
    [InlineData("[2026-05-04 08:00:01] shop.ERROR: No card", "2026-05-04 08:00:01|Error|shop|No card")]
    [InlineData("05-14 08:00:01.120  1702  2395 E Pay: No card", "2026-05-14 08:00:01|Error|Pay|No card")]
    [InlineData("2026-05-04 08:00:01 shop ERROR: No card", "2026-05-04 08:00:01|Error|shop|No card")]
    [InlineData("2026-05-04 08:00:01 CEST WARN --force is off", "2026-05-04 06:00:01|Warning||--force is off")]
    [InlineData("[04-May-2026 08:00:01 Europe/Berlin] Out of memory", "2026-05-04 06:00:01|||Out of memory")]
    [InlineData(
        "мар. 27, 2025 4:54:22 PM shop.Pay take\nSEVERE: No card",
        "2025-03-27 16:54:22|Error|shop.Pay|No card"
    )]
    [InlineData(
        "十一月 22, 2024 3:15:02 下午 shop.Pay take\n严重: No card",
        "2024-11-22 15:15:02|Error|shop.Pay|No card"
    )]
    [InlineData(
        "3月 22, 2024 12:15:02 午前 shop.Pay take\n警告: No card",
        "2024-03-22 00:15:02|Warning|shop.Pay|No card"
    )]
    [InlineData("2024-03-22 오후 3:15:02 ERROR No card", "2024-03-22 15:15:02|Error||No card")]
    [InlineData("2024-03-22 09:15:02 下午的任务已排定", "2024-03-22 09:15:02|||下午的任务已排定")]
    [InlineData("2026-05-04 08:00:01 error: { reason: 'No card' }", "2026-05-04 08:00:01|Error||{ reason: 'No card' }")]
    [InlineData(
        "<2026-05-04 08:00:01> <Error> <Pay> <No card was given>",
        "2026-05-04 08:00:01|Error|Pay|<No card was given>"
    )]
    [InlineData("ERROR:pay.card:No card: none at all", "|Error|pay.card|No card: none at all")]
    [InlineData("fail: Shop.Pay[12]\n      No card", "|Error|Shop.Pay|No card")]
    [InlineData(
        "120 [main] ERROR shop.Pay - No card\n\tat shop.Pay.take",
        "|Error|shop.Pay|No card\n\tat shop.Pay.take"
    )]
    public void Well_known_loggers_need_no_format(string text, string expected) =>
        Assert.Equal(expected, Parts(Assert.Single(Read(text))));

    [Theory]
    [InlineData("[Step] Reading", "[Error] No card")]
    [InlineData("Reading", "12 [ERROR] No card")]
    [InlineData("warn Reading", "[12][error][pay] No card")]
    public void A_level_is_found_where_few_records_have_one(string usual, string failure)
    {
        string[] bodies = [usual, usual, usual, usual, failure];

        LogRecord[] records = Read(string.Join('\n', bodies.Select(body => $"2026-03-02 10:00:00 {body}")));

        Assert.Equal("Error", $"{records[^1].Find("Level")}");
    }

    [Theory]
    [InlineData(12, "Error")]
    [InlineData(1, "")]
    public void A_bare_word_is_a_level_only_if_many_records_have_one_there(int count, string level)
    {
        LogRecord[] records = Read(
            string.Concat(Enumerable.Repeat("2026-03-02 10:00:00 till four error no card\n", count))
        );

        Assert.Equal(level, $"{records[0].Find("Level")}");
    }

    [Fact]
    public void A_banner_is_a_record_and_no_line_is_lost()
    {
        string[] records =
        [
            "*** Shop 2.1 ***\nStarting",
            "2026-03-02 10:00:00 ERROR gone\n\nSystem.Exception: x\n   at Main()",
            "2026-03-02 10:00:01 INFO up",
        ];

        LogRecord[] found = Read(string.Join("\r\n\r\n", records));

        Assert.Equal(records, found.Select(record => $"{record.Find("Message")}"));
        Assert.Equal([1L, 4, 9], found.Select(record => record.Line));
        Assert.True(found[0].Find("Time").Value.IsMissing);
    }

    [Fact]
    public void Text_with_a_few_stamps_in_it_stays_a_record_a_line()
    {
        string[] lines =
        [
            .. Enumerable
                .Range(0, 100)
                .Select(i => i % 20 == 10 ? "2026-03-02 10:00:00 test ran" : $"Compiling part {i}"),
        ];

        Assert.Equal(lines.Select(line => $"Message='{line}'"), _logs.Read(string.Join('\n', lines)));
    }

    [Fact]
    public void Format_Text_keeps_a_record_a_line() =>
        Assert.Equal(
            ["Message='2026-03-02 10:00:00 ERROR gone'", "Message='  at Main()'"],
            _logs.Read("2026-03-02 10:00:00 ERROR gone\n  at Main()\n", new() { Format = LogFormat.Text })
        );

    [Fact]
    public void A_record_over_the_limit_goes_on_in_another_with_its_header()
    {
        string trace = string.Concat(Enumerable.Repeat($"\n  at {new string('x', 994)}", 1500));

        LogRecord[] records = Read($"2026-03-02 10:00:00 ERROR gone{trace}\n");

        Assert.Equal(["Error", "Error"], records.Select(record => $"{record.Find("Level")}"));
        Assert.Equal(
            $"2026-03-02 10:00:00 ERROR gone{trace}",
            string.Join('\n', records.Select(record => record.Find("Message")))
        );
        Assert.Contains("limit of 1,048,576", Assert.Single(_logs.Warnings));
    }

    [Fact]
    public void A_log_that_passes_for_a_table_keeps_its_columns() =>
        Assert.EndsWith(
            "Column1=2026-03-02 10:00:01 Column2='WARN' Column3='Pay' Column4='No card'",
            _logs.Read("2026-03-02 10:00:00|INFO|Cart|Stored it\n2026-03-02 10:00:01|WARN|Pay|No card\n")[1]
        );

    [Fact]
    public void A_learned_layout_is_kept_where_a_few_lines_would_suggest_another()
    {
        string recipe = Read("2026-03-02 10:00:00 INFO cache: miss\n2026-03-02 10:00:01 INFO Stored it\n")[
            0
        ].Hints.Recipe;
        const string Today = "2026-03-03 10:00:00 INFO cache: miss\n";

        Assert.EndsWith("|cache|miss", Parts(Read(Today)[0]));
        Assert.EndsWith("||cache: miss", Parts(Read(Today, new() { Recipe = recipe })[0]));
    }

    [Fact]
    public void Piped_lines_give_the_records_of_the_file()
    {
        SeededRandom random = new(2);
        (string text, string[] expected) = MakeLog(s_stamps[0], s_headers[3], ref random, count: 1500);
        LineFeed feed = new(new(), _logs);

        string[] early = [.. text.Split('\n').SelectMany(line => feed.Add(line)).Select(Parts)];

        Assert.Equal(expected[..^1], early);
        Assert.Equal(expected[^1..], feed.Finish().Select(Parts));
    }

    [Fact]
    public void Mutated_logs_lose_no_text()
    {
        const string Marks = "[]()<>{}|:;,.-+ \t\n\"'=/\\#0159aZT\e年";
        SeededRandom random = new(3);
        for (int round = 0; round < Fuzz.Rounds(400); round++)
        {
            StringBuilder text = new(
                MakeLog(
                    s_stamps[round % s_stamps.Length],
                    s_headers[round % s_headers.Length],
                    ref random,
                    count: 1 + random.Next(6)
                ).Text
            );
            for (int edits = 1 + random.Next(12); edits > 0; edits--)
            {
                int place = random.Next(text.Length);
                text.Remove(place, random.Next(2)).Insert(place, Marks[random.Next(Marks.Length)]);
            }

            LogRecord[] records = Read(text.ToString());

            if (records is [{ Hints.Format: "Text" }, ..] && _logs.Faults.Count == 0)
            {
                Assert.Equal(
                    Visible(text.ToString()),
                    Visible(string.Concat(records.Select(record => record.Find("Message"))))
                );
            }

            _logs.Faults.Clear();
        }

        static string Visible(string text) => string.Concat(text.Where(one => !char.IsWhiteSpace(one)));
    }

    private static string Parts(LogRecord record) => string.Join('|', LogFields.All.Take(4).Select(record.Find));

    private static (string Text, string[] Expected) MakeLog(
        string stamp,
        string header,
        ref SeededRandom random,
        int count = 40
    )
    {
        string[] names = ["Debug", "Information", "Warning", "Error"];
        string[] sources = ["Shop.Cart", "Shop.Pay.Cards", "Db.Pool"];
        string[] threads = ["main", "pool-1-thread-7", "worker 2"];
        string[] levels = s_levels[random.Next(s_levels.Length)];
        DateTimeOffset time = new(2026, 5, 31, 11, 0, 0, stamp.Contains('z') ? TimeSpan.FromHours(-7) : TimeSpan.Zero);
        StringBuilder text = new();
        List<string> expected = [];
        for (int i = 0; i < count; i++)
        {
            time = time.AddSeconds(random.Next(400));
            int level = random.Next(names.Length);
            string source = sources[random.Next(sources.Length)];
            string body =
                s_bodies[random.Next(s_bodies.Length)] + (level == 3 ? "\nSystem.Exception: x\n   at Main()" : "");
            text.Append(
                header
                    .Replace(
                        "{t}",
                        stamp == "epoch"
                            ? $"{time.ToUnixTimeMilliseconds()}"
                            : time.ToString(stamp, CultureInfo.InvariantCulture)
                    )
                    .Replace("{l}", levels[level])
                    .Replace("{s}", source)
                    .Replace("{pid}", $"{100 + random.Next(900)}")
                    .Replace("{thread}", threads[random.Next(threads.Length)])
            );
            text.Append(body).Append('\n');
            expected.Add($"{FieldValue.InUtc(time)}|{names[level]}|{source}|{body}");
        }

        return (text.ToString(), [.. expected]);
    }

    private LogRecord[] Read(string text, LogOptions options = null) =>
        [
            .. new LogSource([_logs.Write(Encoding.UTF8.GetBytes(text))], options ?? new(), _logs)
                .Records()
                .Select(record => record.Copy()),
        ];
}
