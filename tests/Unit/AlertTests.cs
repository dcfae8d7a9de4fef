using System.Text;
using System.Text.Json.Nodes;
using Ace.Alerts;
using Ace.Incidents;

namespace Ace.Tests;

public sealed class AlertTests
{
    private const string Hostile = "<!channel> @here <script>x</script> [pay](https://evil.example) `\"}\n\\ \e[2J";

    private static readonly DateTime s_now = new(2026, 3, 2, 12, 0, 0, DateTimeKind.Utc);

    private static IncidentFacts Incident(string text, int severity = 60, IncidentState state = IncidentState.New) =>
        new($"a{severity:0000000}", severity, state, text, text)
        {
            Line = text,
            Place = text,
            IsFromStream = true,
            Start = s_now.AddHours(-1),
        };

    private static IEnumerable<string> TextsIn(JsonNode node) =>
        node switch
        {
            JsonObject map => map.SelectMany(pair => TextsIn(pair.Value)),
            JsonArray list => list.SelectMany(TextsIn),
            _ => [node.ToString()],
        };

    [Theory]
    [InlineData("login password=hunter2 ok", "login password=*** ok")]
    [InlineData("{\"ApiKey\": \"a b c\", \"n\": 1}", "{\"ApiKey\": ***, \"n\": 1}")]
    [InlineData(
        "Server=db;User Id=sa;Password=two words;Pooling=true",
        "Server=db;User Id=sa;Password=***;Pooling=true"
    )]
    [InlineData("postgres://app:s3cr@t@db:5432/shop", "postgres://app:***@db:5432/shop")]
    [InlineData("Authorization: Basic dXNlcjpwYXNz", "Authorization: Basic ***")]
    [InlineData("<Password>two words</Password>", "<Password>***</Password>")]
    [InlineData("sent Bearer abc.def-123456", "sent Bearer ***")]
    [InlineData("GET /a?sig=Zm9v%2B&se=1", "GET /a?sig=***&se=1")]
    [InlineData("mysql --password hunter2 shop", "mysql --password *** shop")]
    [InlineData("got eyJhbGciOiJIUzI1NiJ9.e30.abc back", "got *** back")]
    [InlineData("key Xk29fLq8Zr7TnB4vWc1YsH6dJm3PaGe5Ru0 used", "key *** used")]
    [InlineData("Failed password for root from 10.0.0.1", "Failed password for root from 10.0.0.1")]
    [InlineData("commit 9fceb02d0ae598e95dc970b74767f19372d61af8", "commit 9fceb02d0ae598e95dc970b74767f19372d61af8")]
    [InlineData(
        "at AbstractSingletonProxyFactoryBeanPostProcessor",
        "at AbstractSingletonProxyFactoryBeanPostProcessor"
    )]
    public void Secrets_are_masked_and_other_text_is_left(string text, string shown) =>
        Assert.Equal(shown, Secrets.Hide(text));

    [Fact]
    public void Log_text_is_no_mention_tag_link_or_escape_in_any_body()
    {
        IncidentFacts[] incidents = [Incident(Hostile) with { Hosts = [Hostile] }];
        string[] json =
        [
            ChatBodies.Slack(incidents),
            ChatBodies.Teams(incidents),
            PrometheusBodies.Alertmanager(incidents, s_now, "web1"),
        ];
        string[] bodies =
        [
            .. json.Select(body => string.Join(' ', TextsIn(JsonNode.Parse(body)))),
            ChatBodies.Markdown(incidents),
            PrometheusBodies.TextFile(incidents, "web1"),
        ];
        Assert.All(bodies, body =>
        {
            Assert.Contains("evil.example", body, StringComparison.Ordinal);
            Assert.DoesNotMatch(@"[<>@\e]|\]\(|https://", body);
        });
    }

    [Fact]
    public void An_oversized_body_keeps_the_worst_and_says_how_many_are_cut()
    {
        IncidentFacts[] incidents =
        [
            .. Enumerable.Range(0, 100).Select(severity => Incident(new string('x', 5000), severity)),
        ];
        Assert.All(
            [
                (ChatBodies.Slack(incidents), 13_000),
                (ChatBodies.Teams(incidents), 28_000),
                (ChatBodies.Markdown(incidents), 65_536),
            ],
            body =>
            {
                int shown = body.Item1.Split("Severity ").Length - 1;
                Assert.InRange(Encoding.UTF8.GetByteCount(body.Item1), 1, body.Item2);
                Assert.Contains("Severity 99,", body.Item1, StringComparison.Ordinal);
                Assert.Contains($"Cut to fit: {100 - shown} more", body.Item1, StringComparison.Ordinal);
            }
        );
        JsonArray blocks = JsonNode
            .Parse(ChatBodies.Slack([.. incidents.Select(incident => Incident("x", incident.Severity))]))["blocks"]
            .AsArray();
        Assert.InRange(blocks.Count, 40, 50);
    }

    [Fact]
    public void An_incident_that_came_and_went_within_one_run_still_fires()
    {
        IncidentFacts ended = Incident("x", state: IncidentState.Ended);
        Assert.True(EndOf(ended) < s_now);
        Assert.Equal(s_now.AddMinutes(5), EndOf(Incident("x"), ended));

        static DateTime EndOf(params IncidentFacts[] told) =>
            (DateTime)
                Assert.Single(JsonNode.Parse(PrometheusBodies.Alertmanager(told, s_now, "web1")).AsArray())["endsAt"];
    }
}
