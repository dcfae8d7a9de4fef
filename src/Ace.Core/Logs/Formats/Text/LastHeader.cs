using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// The header of the last record. Lines that come after their record was given out, because the file was still being
/// written, make a record of their own with this header.
/// </summary>
internal sealed class LastHeader(StampClock clock)
{
    private const string Mark = "text";

    public Level Level { get; set; }

    public FieldValue Source { get; set; }

    public FieldValue Time => clock.Previous is { } time ? FieldValue.InUtc(time) : default;

    public IReadOnlyList<string> Memory
    {
        get => [Mark, clock.Memory, ((int)Level).ToString(CultureInfo.InvariantCulture), Source.ToString()];
        set
        {
            if (value is [Mark, var time, [>= '0' and <= '6' and var level], var source])
            {
                clock.Memory = time;
                Level = (Level)(level - '0');
                Source = source.Length == 0 ? null : source;
            }
        }
    }

    /// <summary>Fills in the fields that every text log has, in the order of <see cref="LogFields.All"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(Span<FieldValue> values, FieldValue body, string message, bool hasTime = true)
    {
        values[0] = hasTime ? Time : default;
        values[1] = Levels.NameOf(Level);
        values[2] = Source;
        values[3] = body;
        values[4] = message;
    }
}
