using Ace.Bench.Data;
using Ace.Logs;

namespace Ace.Tests;

/// <summary>Every file here is called app.log, so its format has to be found from its text.</summary>
public sealed class LogFormatTests : IDisposable
{
    private readonly LogFolder _logs = new();

    public static TheoryData<string, string> Samples =>
        new()
        {
            { "a,b\n1,x\n2,\"y, \"\"z\"\"\"\n", "a=1 b='x' | a=2 b='y, \"z\"'" },
            { "a\tb\n1,5\tTrue\n2\tfalse", "a=1.5 b=True | a=2 b=False" },
            {
                "id,size,disk\n007,3 MB,5\" slim\n12345678901234567890,4 MB,3\" wide\n",
                "id='007' size='3 MB' disk='5\" slim' | id='12345678901234567890' size='4 MB' disk='3\" wide'"
            },
            { "n,Version,N,,PSObject\n1,1.10,2,3,4\n", "n=1 Version='1.10' N_2=2 Column4=3 PSObject_2=4" },
            { "n, text\n1, \"a, b\"\n", "n=1 text='a, b'" },
            { "#Software: Exchange\n#Fields: n,who\n1,ann\n", "n=1 who='ann'" },
            { "{\"a\":NaN,\"b\":\"is NaN\"}\n{\"a\":-Infinity}", "a= b='is NaN' | a=" },
            { "[{\"a\":1},{\"a\":{\"b\":[1,2]}}]", "a=1 | a.b[0]=1 a.b[1]=2" },
            {
                "[\n  {\n    \"a\": \"}\",\n    \"t\": \"/Date(1772445600000)/\"\n  }\n]\n",
                "a='}' t=2026-03-02 10:00:00"
            },
            {
                "{\n \"a\": [{\"id\": 1234567890123456789}]\n}\n{\n \"b\": [\"x\", 1]\n}",
                "a[0].id='1234567890123456789' | b=[x, 1]"
            },
            {
                "{\"__CURSOR\":\"s\",\"__REALTIME_TIMESTAMP\":\"1772445600000000\",\"MESSAGE\":[104,105]}",
                "__CURSOR='s' __REALTIME_TIMESTAMP=2026-03-02 10:00:00 MESSAGE='hi' Time=2026-03-02 10:00:00"
            },
            {
                "#Date: 2026-03-02 00:00:00\n#Fields: time cs(User-Agent) n\n10:00:00 \"a b\" -\n",
                "Time=2026-03-02 10:00:00 cs(User-Agent)='a b' n="
            },
            {
                "10.0.0.1 - ann [02/Mar/2026:10:00:00 -0100] \"GET /a b HTTP/1.1\" 200 5\n",
                "Time=2026-03-02 11:00:00 Client='10.0.0.1' User='ann' Method='GET' Url='/a b' Protocol='HTTP/1.1' Status=200 Bytes=5"
            },
            {
                "shop:443 ::1 - - [02/Mar/2026:10:00:00 +0000] \"\\x16\\x03\" 400 0 \"-\" \"-\" 0.25\n",
                "Time=2026-03-02 10:00:00 Host='shop:443' Client='::1' User= Method= Url='\\x16\\x03' Protocol= Status=400 Bytes=0 Referer= UserAgent= Extra1=0.25"
            },
            {
                "<34>1 2026-03-02T10:00:00.003+01:00 web su - ID47 [a@1 b=\"]\"] failed\n",
                "Time=2026-03-02 09:00:00 Facility=4 Severity='Critical' Host='web' Program='su' ProcessId= MessageId='ID47' StructuredData='[a@1 b=\"]\"]' Message='failed' Level='Critical'"
            },
            {
                "2026-03-02T10:00:00.5+00:00 web cron[7]: ran\n",
                "Time=2026-03-02 10:00:00 Host='web' Program='cron' ProcessId=7 Message='ran'"
            },
            {
                "Feb 29 10:00:00 web a: x\nFeb 29 10:00:01 web last message repeated\n",
                "Time=2024-02-29 10:00:00 Host='web' Program='a' ProcessId= Message='x' | Time=2024-02-29 10:00:01 Host='web' Program= ProcessId= Message='last message repeated'"
            },
            {
                "#separator \\x09\n#fields\tts\tok\ttags\tid\n#types\ttime\tbool\tset[string]\tstring\n1772445600.0\tT\ta,b\t12\n1772445601.0\t-\t(empty)\t-\n#close\tnow\n",
                "ts=2026-03-02 10:00:00 ok=True tags=[a, b] id='12' Time=2026-03-02 10:00:00 | ts=2026-03-02 10:00:01 ok= tags= id= Time=2026-03-02 10:00:01"
            },
            {
                "at=info msg=\"a \\\"b\\\"\" ms=12 cached\nat=warn ms= took=3ms\n",
                "at='info' msg='a \"b\"' ms=12 cached=True | at='warn' ms= took='3ms'"
            },
            {
                "2026-03-02 10:00:00,123 INFO up\n2026-03-02 10:00:01,456 WARN down\n",
                "Time=2026-03-02 10:00:00 Level='Information' Source= Body='up' Message='2026-03-02 10:00:00,123 INFO up' | Time=2026-03-02 10:00:01 Level='Warning' Source= Body='down' Message='2026-03-02 10:00:01,456 WARN down'"
            },
            {
                "2026-03-02 10:00:00 ERROR db: gone\n",
                "Time=2026-03-02 10:00:00 Level='Error' Source='db' Body='gone' Message='2026-03-02 10:00:00 ERROR db: gone'"
            },
            { "Hello, world\nGoodbye, all\n", "Message='Hello, world' | Message='Goodbye, all'" },
            {
                "[INFO] set a=1 b=2\n[WARN] late\n",
                "Time= Level='Information' Source= Body='set a=1 b=2' Message='[INFO] set a=1 b=2' | Time= Level='Warning' Source= Body='late' Message='[WARN] late'"
            },
            { "12\n1.5\n", "Value=12 | Value=1.5" },
            { "", "" },
        };

    public void Dispose() => _logs.Dispose();

    [Theory]
    [MemberData(nameof(Samples))]
    public void The_format_is_found_and_the_values_are_typed(string text, string expected)
    {
        Assert.Equal(expected, string.Join(" | ", _logs.Read(text)));
        Assert.Empty(_logs.Faults);
    }

    [Theory]
    [InlineData("a,b\n1,2\n3,4,5\n6,7\n8,9\n", 3, 3)]
    [InlineData("a,b\n\"x\ny\",2\n\n3\n6,7\n8,9\n", 5, 3)]
    [InlineData("a,b\n1,\"open\n2,\"shut\"\n3,\"shut\"\n", 2, 2)]
    [InlineData("a,b\n1,x\n2,\"open\n3,y\n", 3, 2)]
    [InlineData("{\"a\":1}\n{\"a\":\n{\"a\":3}\n", 2, 2)]
    [InlineData("[{\"a\":1},\n{\"a\":oops},\n{\"a\":3}]", 2, 2)]
    [InlineData("#Fields: a b\n1 2\n3\n4 5\n", 3, 2)]
    [InlineData("Mar  2 10:00:00 web a: x\n%%%\nMar  2 10:00:01 web a: y\n", 2, 2)]
    [InlineData("a=1 b=2\na=\"open\na=3 b=4\n", 2, 2)]
    public void A_malformed_line_is_reported_and_costs_no_other(string text, long line, int records)
    {
        Assert.Equal(records, _logs.Read(text).Length);
        Assert.Equal((LogFault.MalformedLine, line), _logs.Faults.Select(fault => (fault.Fault, fault.Line)).Single());
    }

    [Fact]
    public void A_pattern_gives_typed_fields()
    {
        Assert.Equal(
            ["Job='a' Ms=12.5"],
            _logs.Read(
                "a TOOK 12.5 ms\nnoise\n",
                new() { Pattern = PatternParser.Compile(@"(?<Job>\w+) took (?<Ms>\S+)") }
            )
        );
        Assert.Equal(2, Assert.Single(_logs.Faults).Line);
    }

    [Fact]
    public void A_pattern_that_runs_away_is_stopped()
    {
        _logs.Read(new string('a', 60) + "!\n", new() { Pattern = PatternParser.Compile("^(?<x>(a|aa)+)+$") });

        Assert.Equal(LogFault.PatternTimeout, Assert.Single(_logs.Faults).Fault);
    }

    [Theory]
    [InlineData("apache-combined.log", 10_000)]
    [InlineData("auth.log", 7121)]
    [InlineData("journald.jsonl", 1120)]
    [InlineData("zeek-conn.log", 360)]
    public void Real_logs_are_read_whole(string name, int records)
    {
        Assert.SkipUnless(DataFolder.Exists, DataFolder.Absent);

        Assert.Equal(
            records,
            new LogSource([DataFolder.PathOf($"logs/{name}")], new(), _logs).Records().Count(record => record.Width > 4)
        );
        Assert.Empty(_logs.Faults);
    }
}
