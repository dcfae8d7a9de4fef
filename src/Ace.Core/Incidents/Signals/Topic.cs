using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>What a set of records have in common: a template at one level and status, or only a level.</summary>
internal sealed record Topic(MessageShape Shape, Level Level, int Status, int Gravity, string Group)
{
    /// <summary>The source and number of a Windows event, whose text may be only its values.</summary>
    public string Label { get; init; } = "";

    /// <summary>It stands for all the messages of a level, or for the whole log.</summary>
    public bool IsSummary { get; init; }

    /// <summary>The share of its words that had never been seen when it first came.</summary>
    public double Novelty { get; init; }

    /// <summary>A message is the same trouble whether it is new or in a burst, and in whichever group.</summary>
    public ulong Trouble =>
        Finding.TroubleOf(
            IsSummary ? "level" : Label,
            TextHash.Combine(Label.Length > 0 ? 0 : Shape.Essence, (ulong)Status)
        );

    public ulong Key =>
        Shape.Words.Aggregate(
            TextHash.Combine(TextHash.Of(Group + Label), (ulong)((Status * 1000) + (Gravity * 10) + (int)Level)),
            TextHash.Combine
        );

    public string Pattern
    {
        get
        {
            string pattern = Phrases.Pattern(Label.Length > 0 ? $"{Label} {Shape.Pattern()}" : Shape.Pattern()).Trim();
            if (Status == 0)
            {
                return pattern.Length > 0 ? pattern : "records with no message";
            }

            return pattern.Length > 0 ? $"{pattern} (status {Status})" : $"status {Status}";
        }
    }

    public static Topic Summary(string name, int gravity) =>
        new(new(name), Level.None, 0, gravity, "") { IsSummary = true };

    public static Topic Read(ModelReader reader) =>
        new(MessageShape.Read(reader), reader.Choice<Level>(), reader.Int(), reader.Int(0, 100), reader.Text())
        {
            Label = reader.Text(),
            Novelty = reader.Real(0, 1),
        };

    public void Write(ModelWriter writer)
    {
        Shape.Write(writer);
        writer.Integers([(int)Level, Status, Gravity]);
        writer.Text(Group);
        writer.Text(Label);
        writer.Real(Novelty);
    }
}
