using Ace.Common;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>Gathers records into sessions, and has each judged when it is over.</summary>
/// <param name="given">A field's name, or a regular expression.</param>
/// <param name="context">The log.</param>
/// <param name="waitsForEnd">As in a search: a session is over only at the end, or when its room is needed.</param>
internal sealed class SessionWatch(string given, SignalContext context, bool waitsForEnd)
{
    public const int Capacity = 50_000;

    private const double ShortestWait = 5 * EventClock.Slack;
    private const int ReturnsToWaitLonger = 10;

    private static readonly Section s_section = new("SESS", Version: 2);

    private readonly SessionKey _key = new(given);
    private readonly SessionJudge _judge = new(context);
    private readonly Dictionary<string, Session> _open = [];

    // What a session does after it was judged is not a new session that lacks its opening.
    private readonly SeenSet _closed = new(2 * Capacity);
    private double _logStart;
    private double _nextLook;
    private double _leastWait = ShortestWait;

    // The sessions that went on after they had been judged.
    private long _returns;

    public bool HasFoundAny => _open.Count + _judge.Sessions > 0 || _leastWait > ShortestWait;

    public void Add(LogEvent seen, MessageWatch message)
    {
        if (_key.Of(seen) is not { } key)
        {
            return;
        }

        if (!_open.TryGetValue(key, out Session? session))
        {
            if (_closed.Contains(TextHash.OfExact(key)))
            {
                NoteReturn(key);
                return;
            }

            MakeRoom();
            session = new(key, seen);
            _open[key] = session;
        }

        session.Add(seen, message.Key, keepsRecord: _judge.Note(message));
    }

    public void Sweep(double now)
    {
        if (waitsForEnd)
        {
            return;
        }

        if (now >= _nextLook)
        {
            double wait = Math.Max(_leastWait, _judge.Patience);
            Close([.. _open.Values.Where(session => now - session.Last.At > wait)], now);
            _nextLook = now + (wait / 5);
        }

        context.WakeAt(_nextLook);
        _judge.Sweep(now);
    }

    /// <summary>Learns a baseline's sessions. Today's may use the same keys.</summary>
    public void Settle()
    {
        Close([.. _open.Values], context.Clock.Now);
        _closed.Clear();
        _logStart = context.Clock.Now;
    }

    public void Conclude()
    {
        Close([.. _open.Values], context.Clock.Now);
        _judge.Conclude();
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _judge.Read(reader);
        _closed.Read(reader);
        _logStart = reader.Real(0);
        _nextLook = reader.Real(0);
        reader.List(() => Session.Read(reader), Capacity).ForEach(session => _open[session.Key] = session);
        if (section.Version >= 2)
        {
            _leastWait = reader.Real(ShortestWait);
            _returns = reader.Count();
        }
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _judge.Write(writer);
        _closed.Write(writer);
        writer.Real(_logStart);
        writer.Real(_nextLook);
        writer.List(_open.Values.OrderBy(session => session.Key, StringComparer.Ordinal), session =>
            session.Write(writer)
        );
        writer.Real(_leastWait);
        writer.Integer(_returns);
    }

    /// <summary>Where sessions often go on after they were judged, their later steps have never been learned.</summary>
    private void NoteReturn(string key)
    {
        _returns += !waitsForEnd && _closed.Add(~TextHash.OfExact(key)) ? 1 : 0;
        if (_returns >= Math.Max(ReturnsToWaitLonger, _judge.Sessions / 2) && _leastWait < EventClock.Day)
        {
            _leastWait = 4 * Math.Max(_leastWait, _judge.Patience);
            _returns = 0;
            _judge.StartAgain();
        }
    }

    private void MakeRoom()
    {
        if (_open.Count < Capacity)
        {
            return;
        }

        Session[] idlest =
        [
            .. _open
                .Values.OrderBy(session => session.Last.At)
                .ThenBy(session => session.Last.Record.Index)
                .Take(Capacity / 4),
        ];
        Close(idlest, context.Clock.Now);
        if (context.Clock.Now - idlest[^1].Last.At < _judge.Patience)
        {
            context.Warn(
                $"Over {Wording.Count(Capacity)} sessions were open at once, so some were judged before they could end. "
                    + "Check that -Session finds what you mean."
            );
        }
    }

    private void Close(Session[] sessions, double now)
    {
        Session[] inOrder =
        [
            .. sessions.OrderBy(session => session.Start).ThenBy(session => session.Key, StringComparer.Ordinal),
        ];
        foreach (Session session in inOrder)
        {
            _judge.Learn(session);
            _open.Remove(session.Key);
            _closed.Add(TextHash.OfExact(session.Key));
        }

        foreach (Session session in inOrder)
        {
            _judge.Judge(session, _logStart, now);
        }
    }
}
