using System.Text;
using Ace.Common;
using Ace.Logs;

namespace Ace.Tests;

public sealed class WrappedJsonTests : IDisposable
{
    private const string Telemetry = """
        {"resourceLogs":[{"scopeLogs":[{"logRecords":[
          {"timeUnixNano":"1772445600000000000","severityNumber":17,"body":{"stringValue":"No card"},
           "attributes":[{"key":"ms","value":{"intValue":"52"}},{"key":"http","value":{"kvlistValue":{"values":[{"key":"ok","value":{"boolValue":false}}]}}}]}
        ],"scope":{"name":"cards"}}],"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"pay"}}]}}]}
        """;

    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [InlineData("""{"Records":[{"n":1},{"n":2}]}{"Records":[]}{"Records":[{"n":3}]}""", "n=1 | n=2 | n=3")]
    [InlineData(
        "{\n\"host\": \"a\",\n\"events\": [{\"ts\": 1}, {\"ts\": 2}],\n\"more\": true\n}",
        "ts=1 host='a' more=True | ts=2 host='a' more=True"
    )]
    [InlineData("""{"time":5,"items":[{"n":1},{"n":2}]}""", "time=5 items[0].n=1 items[1].n=2")]
    [InlineData("{\"items\":[{\"n\":1}]}\n{\"items\":[{\"n\":2}]}", "items[0].n=1 | items[0].n=2")]
    [InlineData(
        Telemetry,
        "Time=2026-03-02 10:00:00 Level='Error' Source='pay' Body='No card' Message='No card' Scope='cards' TraceId= SpanId= ms=52 http.ok=False service.name='pay'"
    )]
    public void A_wrapper_gives_its_records_and_a_record_with_a_list_stays_whole(string json, string expected)
    {
        Assert.Equal(expected, string.Join(" | ", _logs.Read(json)));
        Assert.Empty(_logs.Faults);
        Assert.Empty(_logs.Warnings);
    }

    [Fact]
    public void A_wrapper_may_be_far_longer_than_a_record()
    {
        string records = string.Join(
            ',',
            Enumerable.Range(0, 30_000).Select(n => $$"""{"n":{{n}},"text":"{{new string('x', 100)}}"}""")
        );

        string[] found = _logs.Read($$"""{"log":[{{records}}],"next":"page 2"}""");

        Assert.Equal(Enumerable.Range(0, 30_000).Select(n => $"n={n}"), found.Select(record => record.Split(' ')[0]));
        Assert.Contains("'next'", Assert.Single(_logs.Warnings));
    }

    [Fact]
    public void A_line_that_is_cut_off_or_has_no_array_costs_only_itself()
    {
        string[] found = _logs.Read(
            "{\"records\":[{\"n\":1}]}\n{\"records\":[{\"n\":2},{\"n\n{\"other\":1}\n{\"records\":[{\"n\":3}]}\n"
        );

        Assert.Equal(["n=1", "n=2", "n=3"], found);
        Assert.Equal([2L, 3], _logs.Faults.Select(fault => fault.Line));
    }

    [Fact]
    public void Runs_that_stop_anywhere_give_each_record_once()
    {
        string json = $"{Telemetry}\n{Telemetry.Replace("No card", "No till")}\n";
        for (int cut = Telemetry.IndexOf("logRecords", StringComparison.Ordinal) + 14; cut < json.Length; cut += 7)
        {
            string path = _logs.Write(Encoding.UTF8.GetBytes(json[..cut]));
            NewRecords first = new([], new(), _logs);
            List<string> bodies = [.. first.Read([path]).Select(record => $"{record.Find("Body")}")];
            File.AppendAllText(path, json[cut..]);

            bodies.AddRange(
                new NewRecords(first.Bookmarks, new(), _logs).Read([path]).Select(record => $"{record.Find("Body")}")
            );

            Assert.Equal(["No card", "No till"], bodies);
        }

        Assert.Empty(_logs.Faults);
    }

    [Fact]
    public void Mutants_after_a_good_wrapper_never_cost_its_record()
    {
        const string Marks = "[]{}:,\"\\\n 1";
        SeededRandom random = new(1);
        for (int round = 0; round < Fuzz.Rounds(300); round++)
        {
            StringBuilder mutant = new(Telemetry);
            for (int edits = 1 + random.Next(5); edits > 0; edits--)
            {
                int place = random.Next(mutant.Length);
                mutant.Remove(place, random.Next(2)).Insert(place, Marks[random.Next(Marks.Length)]);
            }

            string good = round % 2 == 0 ? Telemetry : Telemetry.ReplaceLineEndings("");
            Assert.Contains("Body='No card'", _logs.Read($"{good}\n{mutant}")[0]);
        }
    }
}
