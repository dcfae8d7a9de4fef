using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

/// <summary>The usual ranges of the measures in a field's messages, for each template that was sampled enough.</summary>
internal sealed class MessageMeasures
{
    /// <summary>Follows the name of a text field, to make that of the field that judges its numbers.</summary>
    public const string Suffix = ".Numbers";

    private const int MaxRanges = 4096;

    private static readonly Section s_section = new("MEAS", Version: 1);

    private readonly Dictionary<(int Template, ulong Key), MeasureRange> _ranges = [];
    private readonly HashSet<int> _templates = [];

    /// <summary>Null if no template has a measure.</summary>
    /// <param name="messages">In the order in which they came, each with the code of its template.</param>
    public static MessageMeasures? Learn(IEnumerable<(int Template, string Text)> messages)
    {
        Dictionary<(int, ulong), List<Measure>> samples = [];
        foreach ((int template, string text) in messages)
        {
            foreach (Measure measure in new MessageNumbers(text))
            {
                ref List<Measure>? sample = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    samples,
                    (template, measure.Key),
                    out _
                );
                sample ??= [];
                sample.Add(measure);
            }
        }

        MessageMeasures measures = new();
        foreach (((int template, ulong key), List<Measure> sample) in samples)
        {
            if (measures._ranges.Count < MaxRanges && MeasureRange.Fit(sample) is { } range)
            {
                measures.Add(template, key, range);
            }
        }

        return measures._ranges.Count > 0 ? measures : null;
    }

    public static MessageMeasures Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        MessageMeasures measures = new();
        foreach ((int template, ulong key, MeasureRange range) in reader.List(ReadOne, MaxRanges))
        {
            ModelReader.Require(range.Ceiling > 0);
            measures.Add(template, key, range);
        }

        return measures;

        (int, ulong, MeasureRange) ReadOne() =>
            (reader.Int(), reader.Hash(), new(reader.Real(0), reader.Real(0), reader.Real(0), reader.Real(0)));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        WriteIdentity(writer);
    }

    /// <summary>Frozen: these bytes decide which detectors are twins.</summary>
    public void WriteIdentity(ModelWriter writer) => writer.List(_ranges.OrderBy(entry => entry.Key), entry =>
        {
            writer.Integer(entry.Key.Template);
            writer.Hash(entry.Key.Key);
            writer.Real(entry.Value.Low);
            writer.Real(entry.Value.High);
            writer.Real(entry.Value.Floor);
            writer.Real(entry.Value.Ceiling);
        });

    /// <summary>The greatest <see cref="MeasureRange.Excess"/> among a message's measures.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Excess(int template, ReadOnlySpan<char> message) =>
        _templates.Contains(template) && Strangest(template, message) is (var measure, var range)
            ? range.Excess(measure.Value)
            : 0;

    /// <summary>The strangest measure as written, and what is usual there. Null if none is strange.</summary>
    public (string Value, string Usual)? Describe(int template, ReadOnlySpan<char> message) =>
        Strangest(template, message) is (var measure, var range)
            ? (Wording.Printable(message[measure.Text]), range.Describe(measure, message))
            : null;

    private void Add(int template, ulong key, MeasureRange range)
    {
        _ranges[(template, key)] = range;
        _templates.Add(template);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Measure, MeasureRange)? Strangest(int template, ReadOnlySpan<char> message)
    {
        (Measure, MeasureRange)? strangest = null;
        double most = 0;
        foreach (Measure measure in new MessageNumbers(message))
        {
            if (
                _ranges.TryGetValue((template, measure.Key), out MeasureRange? range)
                && range.Excess(measure.Value) > most
            )
            {
                most = range.Excess(measure.Value);
                strangest = (measure, range);
            }
        }

        return strangest;
    }
}
