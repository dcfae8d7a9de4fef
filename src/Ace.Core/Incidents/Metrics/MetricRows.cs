using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// Splits rows of readings into series. Each number is a metric. The row's names, such as its host and its counter, say
/// which series of that metric the number belongs to.
/// </summary>
internal sealed partial class MetricRows(IReadOnlyList<string> groupBy, SignalContext context)
{
    public const int Capacity = 4096;

    private static readonly Section s_section = new("MROW", Version: 1);

    private readonly SortedDictionary<ulong, MetricWatch> _inOrder = [];
    private readonly Dictionary<ulong, MetricWatch> _watches = [];
    private readonly List<int> _labels = [];
    private readonly List<(int Position, double Value)> _numbers = [];
    private double _nextClearing;

    /// <summary>There are series, and none has values enough to be judged.</summary>
    public bool AreTooShort => _watches.Count > 0 && !_watches.Values.Any(watch => watch.IsJudged);

    /// <summary>True if the row has a number that follows on from the row before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(LogEvent row)
    {
        Split(row);
        ulong place = TextHash.Of(row.Group);
        foreach (int position in _labels)
        {
            place = TextHash.Combine(place, TextHash.Of(row[position].ToString()));
        }

        bool isSmooth = false;
        foreach ((int position, double value) in _numbers)
        {
            ulong key = TextHash.Combine(place, row.Roles.HashAt(position));
            MetricWatch? watch = _watches.GetValueOrDefault(key) ?? Start(key, row, position);
            watch?.Add(row, value);
            isSmooth |= watch?.IsSmooth == true;
        }

        row.IsReading = _numbers.Count > 0 || (_watches.Count > 0 && row.Text.Form == ValueForm.Missing);
        row.Level = row.IsReading ? Level.None : row.Level;
        return isSmooth;
    }

    public void Sweep(double now) => ForEach(watch => watch.Sweep(now));

    public void Settle() => ForEach(watch => watch.Settle());

    public void Conclude() => ForEach(watch => watch.Conclude());

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _nextClearing = reader.Real();
        foreach ((ulong key, MetricWatch watch) in reader.List(ReadOne, Capacity))
        {
            List(key, watch);
        }

        (ulong, MetricWatch) ReadOne()
        {
            ulong key = reader.Hash();
            MetricWatch watch = new(MetricName.Read(reader), context);
            watch.Read(reader);
            return (key, watch);
        }
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Real(_nextClearing);
        writer.List(_inOrder, watch =>
        {
            writer.Hash(watch.Key);
            watch.Value.Name.Write(writer);
            watch.Value.Write(writer);
        });
    }

    private void ForEach(Action<MetricWatch> act)
    {
        foreach (MetricWatch watch in _inOrder.Values)
        {
            act(watch);
        }
    }

    private void Split(LogEvent row)
    {
        _labels.Clear();
        _numbers.Clear();
        foreach (int position in row.Roles.InReading)
        {
            if (
                position == row.TimePosition
                || (
                    groupBy.Count > 0
                    && groupBy.Contains(row.Record.Layout.Names[position], StringComparer.OrdinalIgnoreCase)
                )
            )
            {
                continue;
            }

            if (row.Roles.IsQuantity(position) && row.TryGetNumber(position, out double value))
            {
                _numbers.Add((position, value));
            }
            else if (IsLabel(row, position))
            {
                _labels.Add(position);
            }
        }
    }

    /// <summary>An id, a stamp or a missing number would make each row a series of its own, and a status would hide a change.</summary>
    private static bool IsLabel(LogEvent row, int position)
    {
        FieldValue value = row[position];
        if (value.IsMissing || value.Form == ValueForm.Time || row.Roles.Outcomes.Contains(position))
        {
            return false;
        }

        return row.Roles.NamesSeries(position) || (row.HasTime && value.IsText && !NoName().IsMatch(value.Text));
    }

    private MetricWatch? Start(ulong key, LogEvent row, int position)
    {
        if (_watches.Count == Capacity && !TryMakeRoom())
        {
            context.Warn(
                $"There are over {Wording.Count(Capacity)} series, and the later ones are not watched. "
                    + "Give fewer fields with -Property, or fewer hosts at a time."
            );
            return null;
        }

        string field = row.Record.Layout.Names[position];
        IEnumerable<string> hosts = _labels
            .Where(row.Roles.NamesPlace)
            .Select(label => row[label].ToString())
            .Prepend(row.Group);
        string[] names =
        [
            .. _labels.Where(label => !row.Roles.NamesPlace(label)).Select(label => row[label].ToString()),
        ];
        bool isBare =
            names.Length > 0 && row.Roles.PlainNameAt(position) is "value" or "cookedvalue" or "countervalue" or "val";
        string metric = string.Join(' ', isBare ? names : [.. names, field]);
        MetricWatch watch = new(
            MetricName.Of(metric, string.Join(", ", hosts.Where(host => host.Length > 0))),
            context
        );
        List(key, watch);
        return watch;
    }

    private void List(ulong key, MetricWatch watch)
    {
        _watches[key] = watch;
        _inOrder[key] = watch;
        context.SeriesCount = _watches.Count;
    }

    /// <summary>Hosts come and go, so a series that has had no value for a day gives up its room.</summary>
    private bool TryMakeRoom()
    {
        if (context.Clock.Now < _nextClearing)
        {
            return false;
        }

        _nextClearing = context.Clock.Now + EventClock.Hour;
        foreach (
            (ulong key, MetricWatch watch) in _inOrder
                .Where(kept => context.Clock.Now - kept.Value.LastAt > EventClock.Day)
                .ToArray()
        )
        {
            watch.Drop();
            _watches.Remove(key);
            _inOrder.Remove(key);
        }

        return _watches.Count < Capacity;
    }

    [GeneratedRegex(
        @"[0-9]{5}|[0-9a-fA-F-]{12}|[0-9]:[0-9]|^[-+\d\s.,]*([eE][-+]?\d+|\s*\p{L}{0,3}|%)$(?<=\d.{0,4})|^[-+]?(?i:nan|inf|infinity|∞|true|false)$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex NoName();
}
