using System.Runtime.InteropServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// Watches for a client that sends far more in a minute than any has. In a busy log that may be too little to make a
/// burst of any message.
/// </summary>
internal sealed class ClientWatch(SignalContext context)
{
    private const int MaxClients = 1024;
    private const int MaxFloods = 16;
    private const int LeastFlood = 60;
    private const int MinutesToJudge = 5;
    private const double Minute = 60;

    private static readonly Section s_section = new("CLNT", Version: 2);

    private readonly Precedents _precedents = new();
    private readonly SortedList<ulong, Episode> _floods = [];
    private Dictionary<ulong, Tally> _thisMinute = [];
    private Dictionary<ulong, Tally> _lastMinute = [];
    private double _minuteEnd;
    private long _minutes;
    private Peak _busiest;

    private double Limit => _minutes < MinutesToJudge ? double.MaxValue : Math.Max(LeastFlood, 4 * _busiest.Value);

    public void Add(LogEvent seen)
    {
        if (seen[seen.Roles.Client] is not { IsText: true, IsMissing: false } client || !seen.HasTime)
        {
            return;
        }

        if (seen.At >= _minuteEnd)
        {
            EndMinute();
            _minuteEnd = seen.At + Minute;
        }

        ulong key = TextHash.Of(client.Text);
        if (_thisMinute.Count == MaxClients && !_thisMinute.ContainsKey(key))
        {
            DropQuietClients();
        }

        ref Tally tally = ref CollectionsMarshal.GetValueRefOrAddDefault(_thisMinute, key, out bool isKnown);
        tally = new(isKnown ? tally.First : seen, tally.Count + 1);
        if (_floods.TryGetValue(key, out Episode? flood))
        {
            flood.Extend(seen, Progress.Of(context));
            Report(flood, isOpen: true, isDue: flood.Count >= flood.NextReport);
        }
        else if (_floods.Count < MaxFloods && tally.Count > Limit && !context.IsLearning)
        {
            Open(seen, key, tally);
        }
    }

    public void Sweep(double now)
    {
        if (now >= _minuteEnd + Minute)
        {
            Array.ForEach([.. _floods.Keys], Close);
        }
        else if (_floods.Count > 0)
        {
            context.WakeAt(_minuteEnd + Minute);
        }
    }

    public void Conclude()
    {
        foreach (Episode flood in _floods.Values)
        {
            Report(flood, isOpen: true, isDue: true);
        }
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _precedents.Read(reader);
        foreach (Dictionary<ulong, Tally> minute in new[] { _thisMinute, _lastMinute })
        {
            reader.List(() => minute[reader.Hash()] = new(LogEvent.Read(reader), reader.Count()), MaxClients);
        }

        _minuteEnd = reader.Real(0);
        _minutes = reader.Count();
        _busiest = Peak.Read(reader);
        if (section.Version >= 2)
        {
            reader.List(() => _floods[reader.Hash()] = Episode.Read(reader), MaxFloods);
            return;
        }

        ulong flooder = reader.Hash();
        reader.Optional(() => _floods[flooder] = Episode.Read(reader));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _precedents.Write(writer);
        foreach (Dictionary<ulong, Tally> minute in new[] { _thisMinute, _lastMinute })
        {
            writer.List(minute.OrderBy(client => client.Key), client =>
            {
                writer.Hash(client.Key);
                client.Value.First.Write(writer);
                writer.Integer(client.Value.Count);
            });
        }

        writer.Real(_minuteEnd);
        writer.Integer(_minutes);
        _busiest.Write(writer);
        writer.List(_floods, flood =>
        {
            writer.Hash(flood.Key);
            flood.Value.Write(writer);
        });
    }

    private void DropQuietClients() =>
        _thisMinute = _thisMinute
            .OrderByDescending(client => client.Value.Count)
            .ThenBy(client => client.Key)
            .Take(MaxClients / 8)
            .ToDictionary();

    private void EndMinute()
    {
        foreach ((ulong key, Tally tally) in _thisMinute)
        {
            bool isFlood = _floods.ContainsKey(key) || (tally.Count > Limit && !context.IsLearning);
            if (!isFlood)
            {
                _busiest.Add(
                    Math.Min(tally.Count, _lastMinute.GetValueOrDefault(key).Count + Limit / 4),
                    context.Clock.Now
                );
            }
        }

        foreach ((ulong key, Episode flood) in _floods.ToArray())
        {
            if (_thisMinute.GetValueOrDefault(key).Count < Limit / 4 || flood.Seconds > EventClock.Day)
            {
                Close(key);
            }
        }

        _minutes++;
        (_lastMinute, _thisMinute) = (_thisMinute, _lastMinute);
        _thisMinute.Clear();
    }

    private void Open(LogEvent seen, ulong key, Tally tally)
    {
        Tally earlier = _lastMinute.GetValueOrDefault(key);
        bool beganEarlier = earlier.Count > 2 && seen.At - earlier.First.At <= 2 * Minute;
        Episode flood = new(beganEarlier ? earlier.First : tally.First, Progress.Of(context));
        _floods[key] = flood;
        flood.Extend(seen, Progress.Of(context), unseen: tally.Count - 1 + (beganEarlier ? earlier.Count : 0));
        Report(flood, isOpen: true, isDue: true);
        context.WakeAt(_minuteEnd + Minute);
    }

    private void Close(ulong key)
    {
        Episode flood = _floods[key];
        Report(flood, isOpen: false, isDue: true);
        if (flood.Seconds > EventClock.Day)
        {
            _busiest.Add(flood.Count * Minute / flood.Seconds, context.Clock.Now);
        }

        _precedents.Add(flood.Occasion);
        _floods.Remove(key);
    }

    private void Report(Episode flood, bool isOpen, bool isDue)
    {
        if (!isDue)
        {
            return;
        }

        flood.NextReport = flood.Count + (flood.Count / 4);
        string client = flood.First[flood.First.Roles.Client].ToString();
        double perMinute = flood.Count / Math.Max(flood.Seconds / Minute, 1);
        double excess = perMinute / Math.Max(_busiest.Value, 1);
        Finding finding = new()
        {
            Kind = FindingKind.Burst,
            Trouble = Finding.TroubleOf("client", TextHash.Of(client)),
            Lead = flood.First,
            When = flood.When,
            Severity = Weigh(),
            Title = $"Burst: records from {Wording.Printable(client)}",
            Reason =
                $"{Phrases.Figure(perMinute)} a minute from {Wording.Printable(client)}; "
                + $"no ordinary client has passed {Phrases.Figure(_busiest.Value)}",
            Field = flood.First.Record.Layout.Names[flood.First.Roles.Client],
            Occurrences = flood.Count,
            Keys = [client],
            Caller = client,
            IsOpen = isOpen,
            IsSummary = true,
        };
        context.Tell(finding with { InHindsight = () => finding with { Severity = Weigh() } });

        double Weigh() =>
            Severity.OfBurst(gravity: 10, flood.Count, excess, hasCaller: true)
            - (Severity.PerPrecedent * _precedents.WeightAgainst(flood.Occasion));
    }

    private readonly record struct Tally(LogEvent First, long Count);
}
