using Ace.Storage;

namespace Ace.Incidents;

/// <summary>The largest of some values in the last one or two spells of eight days, so a whole week is always in it.</summary>
internal struct Peak
{
    private const double Spell = 8 * EventClock.Day;

    private double _current;
    private double _previous;
    private double _spellStart;

    public readonly double Value => Math.Max(_current, _previous);

    public static Peak Read(ModelReader reader) =>
        new()
        {
            _current = reader.Real(0),
            _previous = reader.Real(0),
            _spellStart = reader.Real(0),
        };

    public void Add(double value, double now)
    {
        if (now - _spellStart > Spell)
        {
            _previous = _current;
            _current = 0;
            _spellStart = now;
        }

        _current = value > _current ? value : _current;
    }

    public readonly void Write(ModelWriter writer)
    {
        writer.Real(_current);
        writer.Real(_previous);
        writer.Real(_spellStart);
    }
}
