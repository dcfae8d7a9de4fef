using Ace.Storage;

namespace Ace.Incidents;

internal sealed partial class Tempo
{
    private static readonly Section s_section = new("TMPO", Version: 1);

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _precedents.Read(reader);
        _run.AddRange(reader.List(() => LogEvent.Read(reader), KeptOfRun));
        _usual = UsualRate.Read(reader);
        _peak = Peak.Read(reader);
        _beforeRun = Progress.Read(reader);
        _runCount = reader.Integer(_run.Count, _run.Count < KeptOfRun ? _run.Count : ModelReader.MaxCount);
        Total = reader.Count();
        _runHeight = reader.Real(0);
        _level = reader.Real(0);
        _learnedUntil = reader.Real(0);
        _isKnown = reader.Flag();
        _episode = reader.Optional(() => Episode.Read(reader));
        _last = reader.Optional(() => LogEvent.Read(reader));
        _ordinary = reader.Optional(() => LogEvent.Read(reader));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _precedents.Write(writer);
        writer.List(_run, kept => kept.Write(writer));
        _usual.Write(writer);
        _peak.Write(writer);
        _beforeRun.Write(writer);
        writer.Integers([_runCount, Total]);
        writer.Real(_runHeight);
        writer.Real(_level);
        writer.Real(_learnedUntil);
        writer.Flag(_isKnown);
        writer.Optional(_episode, episode => episode.Write(writer));
        writer.Optional(_last, last => last.Write(writer));
        writer.Optional(_ordinary, ordinary => ordinary.Write(writer));
    }
}
