using Ace.Storage;

namespace Ace.Series;

internal sealed partial class SeriesDetector
{
    private static readonly Section s_section = new("SERI", Version: 2);

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _sampling.Read(reader);
        _forecaster.Read(reader);
        for (int view = 0; view < _views.Length; view++)
        {
            _bounds[view].Read(reader);
            _views[view] = reader.Real();
        }

        _origin = reader.Real();
        _centre = reader.Real();
        _distance = reader.Real(0);
        _previous = reader.Real();
        _roughness = reader.Real(0);
        _longestFlatRun = reader.Real(0);
        Count = reader.Count();
        _flatRun = reader.Count();
        _lastNews = reader.Count();
        _settlingUntil = reader.Count();
        _fatigue = reader.Real(0);
        _hasFractions = reader.Flag();
        _hasNegatives = reader.Flag();
        _trendsUp = reader.Flag();
        _isSpliced = reader.Flag();
        _trendUntil = reader.Count();
        if (section.Version >= 2)
        {
            _extremes.Read(reader);
        }
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _sampling.Write(writer);
        _forecaster.Write(writer);
        for (int view = 0; view < _views.Length; view++)
        {
            _bounds[view].Write(writer);
            writer.Real(_views[view]);
        }

        Array.ForEach([_origin, _centre, _distance, _previous, _roughness, _longestFlatRun], writer.Real);
        writer.Integers([Count, _flatRun, _lastNews, _settlingUntil]);
        writer.Real(_fatigue);
        writer.Flag(_hasFractions);
        writer.Flag(_hasNegatives);
        writer.Flag(_trendsUp);
        writer.Flag(_isSpliced);
        writer.Integer(_trendUntil);
        _extremes.Write(writer);
    }
}
