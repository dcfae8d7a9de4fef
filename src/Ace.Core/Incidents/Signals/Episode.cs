using Ace.Storage;

namespace Ace.Incidents;

/// <summary>How much of the log had passed at some moment.</summary>
internal readonly record struct Progress(double Active, long Records, long CalmRecords)
{
    public static Progress Of(SignalContext context) =>
        new(context.Clock.Active, context.Clock.Records, context.CalmRecords);

    public static Progress Read(ModelReader reader) => new(reader.Real(0), reader.Count(), reader.Count());

    public void Write(ModelWriter writer)
    {
        writer.Real(Active);
        writer.Integers([Records, CalmRecords]);
    }
}

/// <summary>A spell in which a message came that is rare, or came far more often than usual.</summary>
internal sealed class Episode(LogEvent first, Progress before)
{
    private const int AllActorsUpTo = 2000;
    private const int ActorsEvery = 16;

    // How often a record had another message than the one before.
    private long _changes;

    public LogEvent First { get; } = first;

    public Progress Before { get; } = before;

    /// <summary>The latest record that was still part of it.</summary>
    public LogEvent Last { get; private set; } = first;

    public Progress After { get; private set; } = before;

    /// <summary>The records up to <see cref="Last"/>.</summary>
    public long Count { get; private set; }

    /// <summary>The records since, which count only if it flares up again.</summary>
    public long Stragglers { get; private set; }

    public Actors Actors { get; private init; } = new();

    /// <summary>The message had no usual rate when it began.</summary>
    public bool IsRare { get; init; }

    /// <summary>One of its records from a calm time before.</summary>
    public LogEvent? Ordinary { get; init; }

    /// <summary>How often the message had come before.</summary>
    public long Earlier { get; init; }

    /// <summary>The count at which its finding is next brought up to date.</summary>
    public long NextReport { get; set; }

    public bool WasTold { get; set; }

    /// <summary>It turned out to be the message's usual pace. That ends it, so this is not saved.</summary>
    public bool IsDismissed { get; set; }

    /// <summary>No one message makes up most of it.</summary>
    public bool IsVaried => 2 * _changes > Count;

    public Stretch When => Stretch.Of(First).Until(Last);

    public double Seconds => Last.At - First.At;

    public Occasion Occasion => Occasion.From(First, Count);

    public static Episode Read(ModelReader reader) =>
        new(LogEvent.Read(reader), Progress.Read(reader))
        {
            Last = LogEvent.Read(reader),
            After = Progress.Read(reader),
            Count = reader.Integer(1, ModelReader.MaxCount),
            Stragglers = reader.Count(),
            Earlier = reader.Count(),
            NextReport = reader.Count(),
            _changes = reader.Count(),
            IsRare = reader.Flag(),
            WasTold = reader.Flag(),
            Actors = Actors.Read(reader),
            Ordinary = reader.Optional(() => LogEvent.Read(reader)),
        };

    public void Write(ModelWriter writer)
    {
        First.Write(writer);
        Before.Write(writer);
        Last.Write(writer);
        After.Write(writer);
        writer.Integers([Count, Stragglers, Earlier, NextReport, _changes]);
        writer.Flag(IsRare);
        writer.Flag(WasTold);
        Actors.Write(writer);
        writer.Optional(Ordinary, ordinary => ordinary.Write(writer));
    }

    /// <summary>Adds a record that keeps it going.</summary>
    /// <param name="seen">The record.</param>
    /// <param name="now">The log's progress.</param>
    /// <param name="unseen">Records before this one that were counted but not kept.</param>
    public void Extend(LogEvent seen, Progress now, long unseen = 0)
    {
        Count += Stragglers + unseen + 1;
        Stragglers = 0;
        _changes += seen.MessageKey == Last.MessageKey ? 0 : 1;
        Last = seen;
        After = now;
        if (Count <= AllActorsUpTo || Count % ActorsEvery == 0)
        {
            Actors.Add(seen);
        }
    }

    public void AddStraggler() => Stragglers++;
}
