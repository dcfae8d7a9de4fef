using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>Has a small detector judge the records that have no message, such as the rows of a table.</summary>
internal sealed class RecordWatch(SignalContext context)
{
    // An incident should be rarer than one in this many logs like the one so far.
    private const double CalmLogs = 200;
    private const double FalseAlarmRate = 1e-4;

    private static readonly Section s_section = new("RECW", Version: 1);

    private Detector? _detector;
    private long _judged;
    private long _odd;

    public void Add(LogEvent seen)
    {
        _detector ??= new(
            new()
            {
                Bits = 10,
                Tables = 32,
                FalseAlarmRate = FalseAlarmRate,
            }
        );
        Verdict verdict;
        try
        {
            verdict = _detector.Test(seen.Record, new() { Learn = true });
        }
        catch (RecordException)
        {
            // Records of several shapes are usual in a log, and the other signals still see this one.
            return;
        }

        _judged++;
        if (verdict.IsAnomaly)
        {
            _odd++;
            Tell(seen, verdict);
        }
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _judged = reader.Count();
        _odd = reader.Count();
        _detector = reader.Optional(() => Detector.Read(reader));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integers([_judged, _odd]);
        writer.Optional(_detector, detector => detector.Write(writer));
    }

    private void Tell(LogEvent seen, Verdict verdict)
    {
        string field = verdict.Causes is [var first, ..] ? first.Field : "";
        Finding finding = new()
        {
            Kind = FindingKind.OddValue,
            Trouble = Finding.TroubleOf("record", TextHash.Of(field)),
            Lead = seen,
            When = Stretch.Of(seen),
            Severity = Weigh(),
            Title = field.Length > 0 ? $"Odd value of {Wording.Printable(field)}" : "A record unlike the others",
            Reason = verdict.Reason,
            Field = field.Length > 0 ? field : null,
            Occurrences = 1,
        };
        context.Tell(finding with { InHindsight = () => finding with { Severity = Weigh() } });

        double Weigh()
        {
            double beyondChance = verdict.RawScore.Surprise - PortableMath.Log2(CalmLogs * _judged);

            // Where more records are odd than chance explains, the log has several sorts of them, and that is no incident.
            double crowd = Severity.Doublings(_odd / (3 + (2 * FalseAlarmRate * _judged)), most: 6);
            return Severity.Usual + Math.Min(2 * beyondChance, 10) - (8 * crowd);
        }
    }
}
