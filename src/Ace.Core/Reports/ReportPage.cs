using Ace.Alerts;
using Ace.Common;

namespace Ace.Reports;

/// <summary>
/// One HTML page that fetches nothing. The tables need no script, so they survive a mail program that strips it.
/// </summary>
internal static class ReportPage
{
    public static Html Render(ReportContents contents, string title)
    {
        Html policy = $"default-src 'none'; style-src 'unsafe-inline'; script-src {Html.Trusted(Chart.ScriptSource)}";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>{Html.Trusted(Assets.Read("uPlot.min.css") + Assets.Read("report.css"))}</style>
            </head>
            <body>
            <h1>{title}</h1>
            {Sources(contents.Sources)}
            <ul id="totals">{Totals(contents)}</ul>
            {NoteIfEmpty(contents)}
            {IncidentCards.Render(contents.Incidents, contents.Top)}
            {Scores(contents)}
            {Fields(contents)}
            {Anomalies(contents.Anomalies, isDated: contents.Scores.Undated < contents.Scores.Count)}
            {Entities(contents.Entities)}
            {Duplicates(contents.Duplicates)}
            </body>
            </html>

            """;
    }

    private static Html NoteIfEmpty(ReportContents contents) =>
        contents.IsEmpty ? Note("Either nothing was found, or the search failed before it had a result.") : Html.Empty;

    private static Html Sources(SortedSet<string> paths) =>
        paths.Count == 0 ? Html.Empty : Note($"Of {Wording.Names(paths.Select(Path.GetFileName).Distinct()!)}.");

    private static Html Totals(ReportContents contents)
    {
        (long Count, string One, string Many, bool IsShown)[] totals =
        [
            (IncidentFacts.Latest(contents.Incidents).Count, "incident", "incidents", contents.Incidents.Count > 0),
            (contents.Anomalies.Count, "anomaly", "anomalies", contents.Scores.Count > 0),
            (contents.Scores.OrdinaryCount, "normal record", "normal records", contents.Scores.OrdinaryCount > 0),
            (
                contents.Unjudged,
                "record not judged, during warm-up",
                "records not judged, during warm-up",
                contents.Unjudged > 0
            ),
            (contents.Entities.Count, "recurring pattern", "recurring patterns", contents.Entities.Count > 0),
            (
                contents.Duplicates.Count,
                "set of near-duplicates",
                "sets of near-duplicates",
                contents.Duplicates.Count > 0
            ),
            (0, "", "results were given to this report", contents.IsEmpty),
        ];
        return Html.Each(totals.Where(total => total.IsShown), total =>
            $"<li><b>{total.Count:N0}</b> {(total.Count == 1 ? total.One : total.Many)}</li>"
        );
    }

    private static Html Scores(ReportContents contents)
    {
        ScoreSeries scores = contents.Scores;
        if (scores.Count == 0 || Chart.Script is not { } script)
        {
            return Html.Empty;
        }

        const string Guide =
            "Higher is stranger, and above the dashed line is an anomaly. Drag to zoom, and double-click to go back.";
        string points = Chart.DataOf(scores, contents.Anomalies.Rows);
        return $"""
            <section id="scores">
            <h2>{(scores.Undated == 0 ? "Scores over time (UTC)" : "Scores by record")}</h2>
            <p class="note">{Guide} {WhatIsLeftOut(scores)}</p>
            <div id="chart"></div>
            <p id="pointed" class="note"></p>
            <noscript><p class="note">The chart needs a browser that runs scripts.</p></noscript>
            <script type="application/json" id="points">{Html.Trusted(points)}</script>
            <script>{Html.Trusted(script)}</script>
            </section>
            """;
    }

    private static string WhatIsLeftOut(ScoreSeries scores)
    {
        if (scores.OrdinaryCount == 0)
        {
            return "Only anomalies were given. Find-AceAnomaly -All gives the normal records too.";
        }

        bool isThinned = scores.Ordinary.Count() < scores.OrdinaryCount;
        return isThinned
            ? "Every anomaly is drawn. Normal records are thinned to the highest and lowest of each run."
            : "";
    }

    private static Html Fields(ReportContents contents)
    {
        if (!contents.Blame.Any())
        {
            return Html.Empty;
        }

        Html columns = $"""<th>Field<th class="number">Anomalies<th class="wide">Share""";
        return Section("fields", "Fields most often responsible", columns, Html.Each(contents.Blame, Row), Html.Empty);

        Html Row(KeyValuePair<string, long> field)
        {
            double share = (double)field.Value / contents.Anomalies.Count;
            return $"""<tr><td class="name">{field.Key}<td class="number">{field.Value:N0}<td>{Bar(share)}""";
        }
    }

    private static Html Anomalies(TopRows<AnomalyRow> anomalies, bool isDated)
    {
        if (anomalies.Count == 0)
        {
            return Html.Empty;
        }

        string place = isDated ? "Time (UTC) and place" : "Place";
        Html columns = $"""<th class="number">Score<th>{place}<th class="wide">Reason and record""";
        return Section("anomalies", "The worst anomalies", columns, Html.Each(anomalies.Rows, Row), Rest(anomalies));

        static Html Row(AnomalyRow row) =>
            $"""<tr><td class="number">{row.Point.Score:0.0}"""
            + $"""<td class="name"><time>{row.Point.Time?.UtcDateTime:yyyy-MM-dd HH:mm:ss}</time>"""
            + $"""<small>{row.Place}</small>"""
            + $"""<td><p class="reason">{row.Reason}</p><code>{row.Record}</code>""";
    }

    private static Html Entities(TopRows<EntityRow> entities)
    {
        if (entities.Count == 0)
        {
            return Html.Empty;
        }

        Html columns = $"""<th>Share<th class="number">Occurrences<th class="wide">Pattern""";
        Html footer = $"{Rest(entities)}{Note("<*> stands for a part that varies.")}";
        return Section("entities", "What keeps happening", columns, Html.Each(entities.Rows, Row), footer);

        static Html Row(EntityRow row) =>
            $"""<tr><td class="share">{Bar(row.Fraction)}<td class="number">{row.Occurrences:N0}"""
            + $"""<td><code>{row.Pattern}</code>""";
    }

    private static Html Duplicates(TopRows<DuplicateRow> duplicates)
    {
        if (duplicates.Count == 0)
        {
            return Html.Empty;
        }

        Html columns = $"""<th class="number">Size<th class="number">Similarity<th class="wide">Members""";
        return Section("duplicates", "Near-duplicates", columns, Html.Each(duplicates.Rows, Row), Rest(duplicates));

        static Html Row(DuplicateRow row)
        {
            var members = Html.Each(row.Members, member => $"<code>{member}</code>");
            return $"""<tr><td class="number">{row.Size:N0}<td class="number">{row.Similarity:0.00}"""
                + $"""<td>{members}{More(row.Size - row.Members.Length)}""";
        }
    }

    private static Html Section(string id, string heading, Html columns, Html rows, Html footer) =>
        $"""<section id="{id}"><h2>{heading}</h2><table><thead><tr>{columns}<tbody>{rows}</table>{footer}</section>""";

    private static Html Note(string text) => $"""<p class="note">{text}</p>""";

    private static Html Bar(double share) =>
        $"""<span class="bar"><span style="width:{Math.Min(share, 1):0.0%}"></span></span> {share:0.0%}""";

    private static Html Rest<TRow>(TopRows<TRow> table) => More(table.Count - table.Rows.Length);

    private static Html More(long count) => count == 0 ? Html.Empty : $"<small>and {count:N0} more</small>";
}
