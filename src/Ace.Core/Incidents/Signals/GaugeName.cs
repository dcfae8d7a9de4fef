using Ace.Storage;

namespace Ace.Incidents;

/// <summary>Which number of a message a gauge watches.</summary>
/// <param name="Key">Tells it from the message's other numbers.</param>
/// <param name="Field">Its field, or null for a number in the text.</param>
/// <param name="IsTime">It says how long something took.</param>
/// <param name="IsInSeconds">Its unit is known, and it has been turned into seconds.</param>
internal sealed record GaugeName(ulong Key, string? Field, bool IsTime, bool IsInSeconds)
{
    /// <summary>The pattern of the URL whose requests it watches, or null for all of the message's records.</summary>
    public string? Url { get; init; }

    /// <summary>What a value of 0 may have been rounded from.</summary>
    public double Resolution => IsTime ? 0.001 : 1;

    public static GaugeName Read(ModelReader reader) =>
        new(reader.Hash(), reader.Optional(reader.Text), reader.Flag(), reader.Flag())
        {
            Url = reader.Optional(reader.Text),
        };

    public string Show(double value) => IsInSeconds ? Phrases.Duration(value) : Phrases.Figure(value);

    public void Write(ModelWriter writer)
    {
        writer.Hash(Key);
        writer.Optional(Field, writer.Text);
        writer.Flag(IsTime);
        writer.Flag(IsInSeconds);
        writer.Optional(Url, writer.Text);
    }
}
