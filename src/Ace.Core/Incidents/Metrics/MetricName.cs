using Ace.Common;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>What a series measures, and where.</summary>
/// <param name="Metric">Its field, its counter's name, or the message that it counts.</param>
/// <param name="Host">Its host or group, or empty.</param>
/// <param name="IsRate">It counts a log's records.</param>
internal sealed record MetricName(string Metric, string Host, bool IsRate = false)
{
    /// <summary>The same metric is the same trouble on any host.</summary>
    public ulong Trouble => Finding.TroubleOf("metric", TextHash.Of(Metric));

    public static MetricName Read(ModelReader reader) => new(reader.Text(), reader.Text(), reader.Flag());

    /// <summary>Performance Monitor's names start with the host: <c>\\web1\Memory\Available MBytes</c>.</summary>
    public static MetricName Of(string metric, string host) =>
        metric is ['\\', '\\', ..] && metric.IndexOf('\\', 2) is var end and > 2
            ? new(metric[end..], host.Length > 0 ? host : metric[2..end])
            : new(metric, host);

    public void Write(ModelWriter writer)
    {
        writer.Text(Metric);
        writer.Text(Host);
        writer.Flag(IsRate);
    }
}
