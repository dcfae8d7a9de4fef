using Ace.Storage;

namespace Ace.Records;

/// <summary>
/// The present, as a stream's own timestamps tell it. It never steps back for a late record, and one wrong timestamp
/// cannot throw it so far ahead that all would be forgotten.
/// </summary>
/// <param name="halfLife">In ticks.</param>
internal sealed class StreamClock(double halfLife)
{
    private const int FarInHalfLives = 12;
    private const int RecordsToConfirmLeap = 3;
    private const int RecordsToConfirmReturn = 100;

    private const string Late =
        "Some records are more than a half-life older than the newest, so they count for less. "
        + "If the input is newest first, as from Get-WinEvent, give that -Oldest or sort by time.";
    private const string Stray =
        "A timestamp far ahead of those around it was not believed. Its record counts as a present one.";
    private const string Returned =
        "Time has gone far back and runs on from there, so the model's clock was set back. "
        + "A clock may have been wrong, or the files are out of order.";

    // The records in a row that were far ahead, and the earliest of their times.
    private int _leaps;
    private long _earliestLeap;

    // The records that have run on from a time far back.
    private int _returns;
    private long _lastTicks;

    /// <summary>Null before the first record.</summary>
    public long? Now { get; set; }

    /// <summary>What the user should hear about the last record's time, if anything.</summary>
    public string? Notice { get; private set; }

    /// <summary>
    /// Takes a record's time, and gives the stretch that has passed with it. <c>To</c> is the present.
    /// </summary>
    public (long From, long To) Advance(long ticks)
    {
        long from = Now ?? ticks;
        double lead = (ticks - from) / halfLife;
        Notice = NoticeFor(lead);
        CountLeap(ticks, lead);
        CountReturn(ticks, lead);
        _lastTicks = ticks;
        if (_returns == RecordsToConfirmReturn)
        {
            from = ticks;
            _returns = 0;
            Notice = Returned;
        }

        Now = _leaps switch
        {
            0 => Math.Max(from, ticks),
            RecordsToConfirmLeap => _earliestLeap,
            _ => from,
        };
        _leaps %= RecordsToConfirmLeap;
        return (from, Now.Value);
    }

    public void Read(ModelReader reader)
    {
        long now = reader.Integer(-1, DateTime.MaxValue.Ticks);
        Now = now >= 0 ? now : null;
        _earliestLeap = reader.Ticks();
        _lastTicks = reader.Ticks();
        _leaps = reader.Int(0, RecordsToConfirmLeap - 1);
        _returns = reader.Int(0, RecordsToConfirmReturn - 1);
    }

    public void Write(ModelWriter writer) => writer.Integers([Now ?? -1, _earliestLeap, _lastTicks, _leaps, _returns]);

    private string? NoticeFor(double lead)
    {
        if (lead < -1)
        {
            return Late;
        }

        return _leaps > 0 && lead <= FarInHalfLives ? Stray : null;
    }

    private void CountLeap(long ticks, double lead)
    {
        if (lead > FarInHalfLives)
        {
            _earliestLeap = _leaps == 0 ? ticks : Math.Min(_earliestLeap, ticks);
            _leaps++;
        }
        else
        {
            _earliestLeap = 0;
            _leaps = 0;
        }
    }

    // Only time that moves forward counts towards a return: input that is newest first must not drag the clock along.
    private void CountReturn(long ticks, double lead)
    {
        bool endsReturn = lead >= -FarInHalfLives || ticks < _lastTicks - halfLife;
        _returns = endsReturn ? 0 : Math.Max(0, _returns + Math.Sign(ticks - _lastTicks));
    }
}
