namespace Ace.Alerts;

/// <summary>Where an alert is going.</summary>
public enum AlertFormat
{
    /// <summary>JSON for Alertmanager's <c>/api/v2/alerts</c>.</summary>
    Alertmanager,

    /// <summary>JSON for a Slack incoming webhook.</summary>
    Slack,

    /// <summary>JSON with an Adaptive Card, for a Teams workflow's webhook.</summary>
    Teams,

    /// <summary>For a ticket or a chat.</summary>
    Markdown,

    /// <summary>A text file for node_exporter or windows_exporter.</summary>
    Prometheus,
}
