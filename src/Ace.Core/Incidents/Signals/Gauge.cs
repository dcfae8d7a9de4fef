using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// Watches one number of one message, such as how long a request took, for a value far beyond all before it and for a
/// spell of high ones. High values raise a level and others lower it, so a spell began when the level was last 0.
/// </summary>
/// <param name="topic">The message.</param>
/// <param name="name">The number's field, or the word before it in the message.</param>
/// <param name="context">The log.</param>
internal sealed class Gauge(Topic topic, GaugeName name, SignalContext context)
{
    private const int SampleSize = 128;
    private const int ValuesToJudge = 32;
    private const int ValuesForOutlier = 100;
    private const double OutlierFactor = 5;
    private const double StepUp = 2;
    private const double SpellLevel = 24;
    private const double OffOtherThanTime = 14;

    private static readonly Section s_section = new("GAUG", Version: 1);

    private readonly List<float> _sample = [];
    private readonly Precedents _precedents = new();
    private long _learned;
    private double _median;
    private double _high;
    private Peak _largest;
    private Peak _highestLevel;
    private double _level;
    private double _height;
    private Spell? _spell;

    public GaugeName Name => name;

    private double Largest => Math.Max(_largest.Value, name.Resolution);

    private double End =>
        _spell!.Last.At + Math.Max(10 * EventClock.Slack, 20 * (_spell.Last.At - _spell.First.At) / _spell.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogEvent seen, double value)
    {
        bool isHigh = _learned >= ValuesToJudge && value > _high && value > 1.5 * _median && value > name.Resolution;
        bool isOutlier = isHigh && _learned >= ValuesForOutlier && value > OutlierFactor * Largest;
        if (isOutlier && _spell is not { HasOutlier: true } && _spell is not { IsTold: true })
        {
            isOutlier = TellOutlier(seen, value);
        }

        if (isHigh)
        {
            Rise(seen, value, isOutlier);
        }
        else if (_spell is not null && --_level <= 0)
        {
            EndSpell(isNormal: false);
        }

        if (!isOutlier && _level <= 3 * StepUp)
        {
            Learn(value);
        }
    }

    public void Sweep(double now)
    {
        if (_spell is not { IsTold: true })
        {
            return;
        }

        if (now >= End)
        {
            EndSpell(isNormal: false);
        }
        else
        {
            context.WakeAt(End);
        }
    }

    public void Conclude()
    {
        if (_spell is { IsTold: true })
        {
            TellSpell(_spell, isOpen: true);
        }
    }

    public void Drop()
    {
        if (_spell is not null)
        {
            EndSpell(isNormal: context.IsLearning);
        }
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _learned = reader.Count();
        _sample.AddRange(reader.Floats(Math.Min(_learned, SampleSize)));
        _precedents.Read(reader);
        _median = reader.Real();
        _high = reader.Real();
        _level = reader.Real(0);
        _height = reader.Real(0);
        _largest = Peak.Read(reader);
        _highestLevel = Peak.Read(reader);
        _spell = reader.Optional(() => Spell.Read(reader));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integer(_learned);
        writer.Floats([.. _sample]);
        _precedents.Write(writer);
        writer.Real(_median);
        writer.Real(_high);
        writer.Real(_level);
        writer.Real(_height);
        _largest.Write(writer);
        _highestLevel.Write(writer);
        writer.Optional(_spell, spell => spell.Write(writer));
    }

    private void Learn(double value)
    {
        const int LearnedEvery = 7;
        _largest.Add(value, context.Clock.Now);
        float kept = (float)Math.Clamp(value, -1e30, 1e30);
        if (_sample.Count < SampleSize)
        {
            _sample.Add(kept);
        }
        else if (_learned % LearnedEvery == 0)
        {
            _sample[(int)(_learned % SampleSize)] = kept;
        }

        _learned++;
        if (_learned % (_learned <= SampleSize ? ValuesToJudge : 2 * SampleSize) == 0)
        {
            Span<float> sorted = stackalloc float[_sample.Count];
            _sample.CopyTo(sorted);
            sorted.Sort();
            _median = sorted[sorted.Length / 2];
            _high = sorted[sorted.Length * 9 / 10];
        }
    }

    private void Rise(LogEvent seen, double value, bool isOutlier)
    {
        // A value that was high by chance may have come just before.
        if (_spell is null || (_spell.Count <= 3 && value > 2 * _spell.Typical && !_spell.HasOutlier))
        {
            _spell = new(seen);
        }

        double limit = Math.Max(SpellLevel, 2 * _highestLevel.Value);
        _spell.Add(seen, value, isOutlier);
        _level = Math.Min(_level + StepUp, _spell.IsTold ? SpellLevel : limit);
        _height = Math.Max(_height, _level);
        if (seen.At - _spell.First.At > EventClock.Day && _spell.IsTold)
        {
            EndSpell(isNormal: true);
        }
        else if (_spell.IsTold ? _spell.Count >= _spell.NextReport : _level >= limit)
        {
            _spell.NextReport = _spell.Count + (_spell.Count / 4) + 1;
            TellSpell(_spell, isOpen: true);
            context.WakeAt(End);
        }
    }

    private void EndSpell(bool isNormal)
    {
        Spell spell = _spell!;
        if (spell.IsTold)
        {
            TellSpell(spell, isOpen: false);
            _precedents.Add(spell.Occasion);
        }
        else
        {
            _highestLevel.Add(_height, context.Clock.Now);
        }

        if (isNormal && spell.IsTold)
        {
            _sample.Clear();
            _learned = 0;
        }

        _spell = null;
        _level = 0;
        _height = 0;
    }

    /// <summary>False if such values have become routine.</summary>
    private bool TellOutlier(LogEvent seen, double value)
    {
        Occasion occasion = Occasion.From(seen, value);
        string reason = $"{name.Show(value)}, usually {name.Show(_median)} and at most {name.Show(_largest.Value)}";
        Tell(Stretch.Of(seen), seen, reason, Weigh, count: 1, isOpen: false);
        _precedents.Add(occasion);
        return !context.IsLearning && _precedents.WeightAgainst(occasion) < Precedents.Routine / 2;

        double Weigh() => Severity.OfOutlier(value / Largest) - Doubt(occasion, value);
    }

    private void TellSpell(Spell spell, bool isOpen)
    {
        Stretch when = Stretch.Of(spell.First).Until(spell.Last);
        double typical = spell.Typical;
        double ratio = typical / Math.Max(Math.Max(_median, _high / 3), name.Resolution);
        long count = spell.Count;
        Occasion occasion = spell.Occasion;
        string reason = $"About {name.Show(typical)}, usually {name.Show(_median)}; seen {Phrases.Times(count, when)}";
        Tell(
            when,
            spell.First,
            reason,
            () => Severity.OfSlowdown(ratio, count) - Doubt(occasion, typical),
            count,
            isOpen
        );
    }

    /// <summary>A size or a count may be large for good reasons, and nobody feels a few milliseconds.</summary>
    private double Doubt(Occasion occasion, double value)
    {
        bool isFelt = name.IsTime && (name.IsInSeconds ? value >= 0.02 : _median > 0 || value >= 20);
        return (Severity.PerPrecedent * _precedents.WeightAgainst(occasion)) + (isFelt ? 0 : OffOtherThanTime);
    }

    private void Tell(Stretch when, LogEvent lead, string reason, Func<double> weigh, long count, bool isOpen)
    {
        string pattern = name.Url is null
            ? topic.Pattern
            : Phrases.Pattern($"{topic.Shape.Pattern()} {name.Url}".Trim());
        string field = name.Field is null ? "" : Wording.Printable(name.Field);
        Finding finding = new()
        {
            Kind = FindingKind.OddValue,
            Trouble = Finding.TroubleOf("value", TextHash.Combine(topic.Trouble, name.Key)),
            Subject = topic.Key,
            Lead = lead,
            When = when,
            Severity = weigh(),
            Title = Phrases.InGroup($"{(name.IsTime ? "Slow" : $"High {field}".TrimEnd())}: {pattern}", topic.Group),
            Reason = field.Length > 0 ? $"{field}: {reason}" : reason,
            Pattern = pattern,
            Field = name.Field,
            Occurrences = count,
            Keys = topic.Group.Length > 0 ? [topic.Group] : [],
            IsOpen = isOpen,
        };
        context.Tell(finding with { InHindsight = () => finding with { Severity = weigh() } });
    }
}
