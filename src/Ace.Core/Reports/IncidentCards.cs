using Ace.Alerts;
using Ace.Common;

namespace Ace.Reports;

/// <summary>The part of a report that is about incidents: a timeline, and a card for each, worst first.</summary>
internal static class IncidentCards
{
    private const int MostFindings = 8;
    private const int MostCharts = 3;

    public static Html Render(IReadOnlyList<IncidentFacts> told, int top)
    {
        if (told.Count == 0)
        {
            return Html.Empty;
        }

        List<IncidentFacts> all = IncidentFacts.Latest(told);
        IncidentFacts[] shown = [.. all.OrderByDescending(incident => incident.Severity).Take(top)];
        var cards = Html.Each(Enumerable.Range(0, shown.Length), place => Card(shown[place], place + 1));
        return $"""
            {Timeline.Render(told, shown)}
            <section id="incidents"><h2>What went wrong</h2>{cards}{More(all.Count - shown.Length)}</section>
            """;
    }

    private static Html Card(IncidentFacts incident, int number)
    {
        FindingFacts? lead = incident.Findings.FirstOrDefault(finding =>
            incident.Title.StartsWith(finding.Title, StringComparison.Ordinal)
        );
        FindingFacts[] others = [.. incident.Findings.Where(finding => !ReferenceEquals(finding, lead))];
        Html keys =
            incident.Keys.Count == 0 ? Html.Empty : $"""<p class="note">Involved: {Wording.Names(incident.Keys)}</p>""";
        var parts = Html.Each(Enumerable.Range(0, Math.Min(others.Length, MostFindings)), place =>
            Part(others[place], hasChart: place < MostCharts - 1)
        );
        return $"""
            <article id="incident-{number}">
            <h3><b>{number}</b> {incident.Title}</h3>
            <p class="note">{incident.Heading}</p>
            <p class="reason">{incident.Reason}</p>
            <code>{incident.Evidence}</code>
            {ChartOf(lead)}{keys}<ul>{parts}</ul>{More(others.Length - MostFindings)}
            </article>
            """;
    }

    private static Html Part(FindingFacts finding, bool hasChart)
    {
        Html start = finding.Start is null ? Html.Empty : $"From {finding.Start:HH:mm:ss}: ";
        Html chart = hasChart ? ChartOf(finding) : Html.Empty;
        string line = finding.Place.Length > 0 ? $"{finding.Place}> {finding.Line}" : finding.Line;
        return $"""<li><p>{finding.Title}</p><small>{start}{finding.Reason}</small><code>{line}</code>{chart}""";
    }

    private static Html ChartOf(FindingFacts? finding) =>
        finding?.Chart is { } chart ? BandChart.Render(chart, isTime: finding.Start is not null) : Html.Empty;

    private static Html More(int count) => count <= 0 ? Html.Empty : $"<small>and {count:N0} more</small>";
}
