using Ace.Storage;

namespace Ace.Detection;

// How a detector is saved and read back.
public sealed partial class Detector
{
    private static readonly Section s_section = new("DETC", Version: 1);

    internal override ModelKind Kind => ModelKind.Detector;

    internal static Detector Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        Detector detector = new(DetectorOptions.Read(reader))
        {
            Privacy = reader.Optional(() => new PrivacyBudget(reader.Real(), reader.Real())),
        };
        detector._context?.Read(reader);
        bool isSettled = reader.Flag();
        if (isSettled)
        {
            var space = FeatureSpace.Read(reader, detector.Options);
            detector.SettleOn(BaselineSet.Read(reader, space));
        }

        detector._warmUp?.Read(reader);
        bool isPrivate = detector.Privacy is not null;
        bool isNoisy = detector._settled?.Ungrouped?.Counts.IsNoisy == true;
        ModelReader.Require(isPrivate == isNoisy);
        return detector;
    }

    internal override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        lock (Gate)
        {
            Options.Write(writer);
            writer.Optional(Privacy, budget =>
            {
                writer.Real(budget.Epsilon);
                writer.Real(budget.Delta);
            });
            _context?.Write(writer);
            writer.Optional(_settled, baselines =>
            {
                baselines.Space.Write(writer);
                baselines.Write(writer);
            });
            _warmUp?.Write(writer);
        }
    }
}
