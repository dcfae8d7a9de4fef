using Ace.Storage;

namespace Ace.Records;

/// <summary>
/// The present, as a stream's own timestamps tell it. It never steps back for a late record, and one wrong timestamp cannot
/// throw it so far ahead that all would be forgotten.
/// </summary>
/// <param name="halfLife">In ticks.</param>
internal sealed class StreamClock(double halfLife)
{
    private const int FarInHalfLives = 12;
    private const int RecordsToConfirmLeap = 3;
    private const int RecordsToConfirmReturn = 100;

    private const string Late =
        "Some records are more than a half-life older than the newest, so they count for less. If the input is newest first, as from Get-WinEvent, give that -Oldest or sort by time.";
    private const string Stray =
        "A timestamp far ahead of those around it was not believed. Its record counts as a present one.";
    private const string Returned =
        "Time has gone far back and runs on from there, so the model's clock was set back. A clock may have been wrong, or the files are out of order.";

    private int _leaps,
        _returns;
    private long _leap,
        _last;

    /// <summary>Null before the first record.</summary>
    public long? Now { get; set; }

    /// <summary>What the user should hear about the last record's time, if anything.</summary>
    public string? Notice { get; private set; }

    /// <summary>Takes a record's time, and gives the stretch that has passed with it. <c>To</c> is the present.</summary>
    public (long From, long To) Advance(long ticks)
    {
        long from = Now ?? ticks;
        double lead = (ticks - from) / halfLife;
        Notice =
            lead < -1 ? Late
            : _leaps > 0 && lead <= FarInHalfLives ? Stray
            : null;
        (_leap, _leaps) = lead > FarInHalfLives ? (_leaps == 0 ? ticks : Math.Min(_leap, ticks), _leaps + 1) : (0, 0);

        // Only time that moves forward counts towards a return: input that is newest first must not drag the clock along.
        _returns =
            lead >= -FarInHalfLives || ticks < _last - halfLife ? 0 : Math.Max(0, _returns + Math.Sign(ticks - _last));
        _last = ticks;
        if (_returns == RecordsToConfirmReturn)
        {
            (from, _returns, Notice) = (ticks, 0, Returned);
        }

        Now =
            _leaps == 0 ? Math.Max(from, ticks)
            : _leaps == RecordsToConfirmLeap ? _leap
            : from;
        _leaps %= RecordsToConfirmLeap;
        return (from, Now.Value);
    }

    public void Read(ModelReader reader)
    {
        Now = reader.Integer(-1, DateTime.MaxValue.Ticks) is >= 0 and var now ? now : null;
        (_leap, _last, _leaps, _returns) = (
            reader.Ticks(),
            reader.Ticks(),
            reader.Int(0, RecordsToConfirmLeap - 1),
            reader.Int(0, RecordsToConfirmReturn - 1)
        );
    }

    public void Write(ModelWriter writer) => writer.Integers([Now ?? -1, _leap, _last, _leaps, _returns]);
}
