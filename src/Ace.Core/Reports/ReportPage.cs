using Ace.Common;
using Ace.Records;

namespace Ace.Reports;

/// <summary>One HTML page that fetches nothing. The tables need no script, so they survive a mail program that strips it.</summary>
internal static class ReportPage
{
    public static Html Render(ReportContents findings, string title) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src {Html.Trusted(
                Chart.ScriptSource
            )}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>{Html.Trusted(Assets.Read("uPlot.min.css") + Assets.Read("report.css"))}</style>
            </head>
            <body>
            <h1>{title}</h1>
            {Sources(findings.Sources)}
            <ul id="totals">{Totals(findings)}</ul>
            {(
                findings.IsEmpty
                    ? Note("Either nothing was found, or the search failed before it had a result.")
                    : Html.Empty
            )}
            {(findings.Scores.Count > 0 && Chart.Script is { } script ? Scores(findings, script) : Html.Empty)}
            {(findings.Blame.Any() ? Fields(findings) : Html.Empty)}
            {(
                findings.Anomalies.Count > 0
                    ? Anomalies(findings.Anomalies, isDated: findings.Scores.Undated < findings.Scores.Count)
                    : Html.Empty
            )}
            {(findings.Entities.Count > 0 ? Entities(findings.Entities) : Html.Empty)}
            {(findings.Duplicates.Count > 0 ? Duplicates(findings.Duplicates) : Html.Empty)}
            </body>
            </html>

            """;

    private static Html Sources(SortedSet<string> paths) =>
        paths.Count == 0 ? Html.Empty : Note($"Of {Wording.Names(paths.Select(Path.GetFileName).Distinct()!)}.");

    private static Html Totals(ReportContents findings)
    {
        (long Count, string One, string Many, bool IsShown)[] totals =
        [
            (findings.Anomalies.Count, "anomaly", "anomalies", findings.Scores.Count > 0),
            (findings.Scores.OrdinaryCount, "normal record", "normal records", findings.Scores.OrdinaryCount > 0),
            (
                findings.Unjudged,
                "record not judged, during warm-up",
                "records not judged, during warm-up",
                findings.Unjudged > 0
            ),
            (findings.Entities.Count, "recurring pattern", "recurring patterns", findings.Entities.Count > 0),
            (
                findings.Duplicates.Count,
                "set of near-duplicates",
                "sets of near-duplicates",
                findings.Duplicates.Count > 0
            ),
            (0, "", "results were given to this report", findings.IsEmpty),
        ];
        return Html.Each(totals.Where(total => total.IsShown), total =>
            $"<li><b>{total.Count:N0}</b> {(total.Count == 1 ? total.One : total.Many)}</li>"
        );
    }

    private static Html Scores(ReportContents findings, string script)
    {
        ScoreSeries scores = findings.Scores;
        string remark =
            scores.OrdinaryCount == 0 ? "Only anomalies were given. Find-AceAnomaly -All gives the normal records too."
            : scores.Ordinary.Count() < scores.OrdinaryCount
                ? "Every anomaly is drawn. Normal records are thinned to the highest and lowest of each run."
            : "";
        return $"""
            <section id="scores">
            <h2>{(scores.Undated == 0 ? "Scores over time (UTC)" : "Scores by record")}</h2>
            <p class="note">Higher is stranger, and above the dashed line is an anomaly. Drag to zoom, and double-click to go back. {remark}</p>
            <div id="chart"></div>
            <p id="pointed" class="note"></p>
            <noscript><p class="note">The chart needs a browser that runs scripts.</p></noscript>
            <script type="application/json" id="points">{Html.Trusted(
                Chart.DataOf(scores, findings.Anomalies.Rows)
            )}</script>
            <script>{Html.Trusted(script)}</script>
            </section>
            """;
    }

    private static Html Fields(ReportContents findings) =>
        Section(
            "fields",
            "Fields most often responsible",
            $"""<th>Field<th class="number">Anomalies<th class="wide">Share""",
            Html.Each(findings.Blame, field =>
                $"""<tr><td class="name">{field.Key}<td class="number">{field.Value:N0}<td>{Bar((double)field.Value / findings.Anomalies.Count)}"""
            ),
            Html.Empty
        );

    private static Html Anomalies(TopRows<AnomalyRow> anomalies, bool isDated) =>
        Section(
            "anomalies",
            "The worst anomalies",
            $"""<th class="number">Score<th>{(isDated ? "Time (UTC) and place" : "Place")}<th class="wide">Reason and record""",
            Html.Each(anomalies.Rows, row => $"""
                    <tr><td class="number">{row.Point.Score:0.0}<td class="name"><time>{row.Point.Time?.UtcDateTime:yyyy-MM-dd HH:mm:ss}</time><small>{row.Place}</small><td><p class="reason">{row.Reason}</p><code>{row.Record}</code>
                    """),
            Rest(anomalies)
        );

    private static Html Entities(TopRows<EntityRow> entities) =>
        Section(
            "entities",
            "What keeps happening",
            $"""<th>Share<th class="number">Occurrences<th class="wide">Pattern""",
            Html.Each(entities.Rows, row =>
                $"""<tr><td class="share">{Bar(row.Fraction)}<td class="number">{row.Occurrences:N0}<td><code>{row.Pattern}</code>"""
            ),
            $"{Rest(entities)}{Note("<*> stands for a part that varies.")}"
        );

    private static Html Duplicates(TopRows<DuplicateRow> duplicates) =>
        Section(
            "duplicates",
            "Near-duplicates",
            $"""<th class="number">Size<th class="number">Similarity<th class="wide">Members""",
            Html.Each(duplicates.Rows, row => $"""
                    <tr><td class="number">{row.Size:N0}<td class="number">{row.Similarity:0.00}<td>{Html.Each(row.Members, member => $"<code>{member}</code>")}{More(row.Size - row.Members.Length)}
                    """),
            Rest(duplicates)
        );

    private static Html Section(string id, string heading, Html columns, Html rows, Html footer) =>
        $"""<section id="{id}"><h2>{heading}</h2><table><thead><tr>{columns}<tbody>{rows}</table>{footer}</section>""";

    private static Html Note(string text) => $"""<p class="note">{text}</p>""";

    private static Html Bar(double share) =>
        $"""<span class="bar"><span style="width:{Math.Min(share, 1):0.0%}"></span></span> {share:0.0%}""";

    private static Html Rest<TRow>(TopRows<TRow> table) => More(table.Count - table.Rows.Length);

    private static Html More(long count) => count == 0 ? Html.Empty : $"<small>and {count:N0} more</small>";
}
