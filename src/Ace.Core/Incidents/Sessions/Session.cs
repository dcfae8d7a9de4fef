using Ace.Storage;

namespace Ace.Incidents;

/// <summary>The different messages that one session has had, each with its first record if that may be needed.</summary>
internal sealed class Session(string key, LogEvent first)
{
    private const int MaxSteps = 64;

    public string Key => key;

    public double Start { get; private init; } = first.At;

    public LogEvent Last { get; private set; } = first;

    public List<SessionStep> Steps { get; private init; } = [];

    public static Session Read(ModelReader reader) =>
        new(reader.Text(), LogEvent.Read(reader))
        {
            Start = reader.Real(),
            Steps = reader.List(
                () => new SessionStep(reader.Hash(), reader.Real(0), reader.Optional(() => LogEvent.Read(reader))),
                MaxSteps
            ),
        };

    public bool Has(ulong step)
    {
        foreach (SessionStep taken in Steps)
        {
            if (taken.Key == step)
            {
                return true;
            }
        }

        return false;
    }

    public void Add(LogEvent seen, ulong step, bool keepsRecord)
    {
        Last = seen;
        if (Steps.Count < MaxSteps && !Has(step))
        {
            Steps.Add(new(step, seen.At - Start, keepsRecord ? seen : null));
        }
    }

    public void Write(ModelWriter writer)
    {
        writer.Text(key);
        Last.Write(writer);
        writer.Real(Start);
        writer.List(Steps, step =>
        {
            writer.Hash(step.Key);
            writer.Real(step.Delay);
            writer.Optional(step.Record, record => record.Write(writer));
        });
    }
}

/// <param name="Key">Of the message.</param>
/// <param name="Delay">The seconds from the session's start.</param>
/// <param name="Record">Null for a step that was already known to be common.</param>
internal readonly record struct SessionStep(ulong Key, double Delay, LogEvent? Record);
