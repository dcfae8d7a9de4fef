using System.Text;
using System.Text.Json.Nodes;
using Ace.Common;
using static Ace.Alerts.AlertText;

namespace Ace.Alerts;

/// <summary>Messages for people. Each holds as many incidents as fit, worst first, and says how many did not.</summary>
internal static class ChatBodies
{
    // Slack takes 50 blocks of 3,000 characters, and is reported to refuse about 13,000 in all. Teams takes 28 KB.
    // GitHub takes 65,536 characters in a comment. One incident always fits.
    private const int MostIncidents = 48;
    private const int SlackBytes = 12_000;
    private const int TeamsBytes = 24_000;
    private const int MarkdownBytes = 60_000;

    public static string Slack(IReadOnlyList<IncidentFacts> incidents) => Fit(incidents, SlackBytes, SlackOf);

    public static string Teams(IReadOnlyList<IncidentFacts> incidents) => Fit(incidents, TeamsBytes, TeamsOf);

    public static string Markdown(IReadOnlyList<IncidentFacts> incidents) => Fit(incidents, MarkdownBytes, MarkdownOf);

    private static string Fit(
        IReadOnlyList<IncidentFacts> incidents,
        int bytes,
        Func<IncidentFacts[], string?, string> write
    )
    {
        IncidentFacts[] worst = [.. incidents.OrderByDescending(incident => incident.Severity).Take(MostIncidents)];
        for (int shown = worst.Length; ; shown--)
        {
            int left = incidents.Count - shown;
            string body = write(
                worst[..shown],
                left == 0 ? null : $"Cut to fit: {Wording.Count(left)} more, none of them worse, are not shown."
            );
            if (Encoding.UTF8.GetByteCount(body) <= bytes || shown <= 1)
            {
                return body;
            }
        }
    }

    private static string[] LinesOf(IncidentFacts incident) =>
        [
            .. new[] { incident.Title, incident.Heading, incident.Reason, incident.Evidence }
                .Where(line => line.Length > 0)
                .Select(Inert),
        ];

    private static string SlackOf(IncidentFacts[] incidents, string? note)
    {
        IEnumerable<string> texts = incidents.Select(incident => string.Join('\n', LinesOf(incident)));
        JsonObject message = new()
        {
            ["text"] = incidents is [var worst, ..] ? Inert($"{worst.State}: {worst.Title}") : note,
            ["mrkdwn"] = false,
            ["unfurl_links"] = false,
            ["blocks"] = new JsonArray([.. texts.Concat(note is null ? [] : [note]).Select(Section)]),
        };
        return message.ToJsonString();

        static JsonNode Section(string text) =>
            new JsonObject
            {
                ["type"] = "section",
                ["text"] = new JsonObject
                {
                    ["type"] = "plain_text",
                    ["text"] = text.Length <= 3000 ? text : $"{text[..2990]}...",
                    ["emoji"] = false,
                },
            };
    }

    private static string TeamsOf(IncidentFacts[] incidents, string? note)
    {
        IEnumerable<JsonNode> blocks = incidents.SelectMany(incident =>
            LinesOf(incident).Select((line, place) => Block(line, isTitle: place == 0))
        );
        JsonObject card = new()
        {
            ["type"] = "AdaptiveCard",
            ["version"] = "1.2",
            ["body"] = new JsonArray([.. blocks.Concat(note is null ? [] : [Block(note, isTitle: true)])]),
        };
        JsonObject attachment = new()
        {
            ["contentType"] = "application/vnd.microsoft.card.adaptive",
            ["content"] = card,
        };
        return new JsonObject { ["type"] = "message", ["attachments"] = new JsonArray(attachment) }.ToJsonString();

        // A TextBlock would read its text as Markdown, and a TextRun does not.
        static JsonNode Block(string text, bool isTitle) =>
            new JsonObject
            {
                ["type"] = "RichTextBlock",
                ["spacing"] = isTitle ? "Medium" : "None",
                ["inlines"] = new JsonArray(
                    new JsonObject
                    {
                        ["type"] = "TextRun",
                        ["text"] = text,
                        ["weight"] = isTitle ? "Bolder" : "Default",
                    }
                ),
            };
    }

    /// <summary>All that came from a log is in code spans, where no mark means anything.</summary>
    private static string MarkdownOf(IncidentFacts[] incidents, string? note)
    {
        IEnumerable<string> items = incidents
            .Select(LinesOf)
            .Select(lines => $"- **`{lines[0]}`**{string.Concat(lines.Skip(1).Select(line => $"\n  - `{line}`"))}\n");
        return $"{string.Concat(items)}{(note is null ? "" : $"\n{note}\n")}";
    }
}
