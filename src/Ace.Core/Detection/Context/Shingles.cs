using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// The last few records of each group. Testing without learning follows a trail of its own, so that records can be
/// tested and then added without appearing twice in the sequence.
/// </summary>
internal sealed class Shingles(DetectorOptions options)
{
    private static readonly Section s_section = new("SHIN", Version: 1);
    private readonly FieldSelection _selection = new(options.IncludeFields, options.ExcludeFields);
    private readonly RecentlyUsed<Trails> _trails = new((DetectorOptions.NewcomersPerGroup + 1) * options.MaxGroups);
    private readonly Dictionary<(string, int), string> _names = [];
    private readonly RecordBuilder _builder = new();
    private readonly LogRecord _joined = new(new());

    public long SizeInBytes =>
        _trails.SizeInBytes
        + _trails.Values.Sum(trails => trails.Learned.Union(trails.Seen).Sum(record => record.EstimateSize()));

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _trails.Read(reader, () => new(ReadTrail(reader), ReadTrail(reader)));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _trails.Write(writer, trails =>
        {
            RecordStorage.Write(writer, trails.Learned, _selection);
            RecordStorage.Write(writer, trails.Seen, _selection);
        });
    }

    /// <summary>
    /// The record with the values of those before it, or null if there are too few. Valid until the next call.
    /// </summary>
    public LogRecord? Join(LogRecord record, ulong group, bool learns)
    {
        LogRecord[] earlier = _trails.Peek(group)?.Before(learns) ?? [];
        if (earlier.Length < options.Shingle - 1)
        {
            return null;
        }

        _builder.Clear();
        for (int lag = 0; lag < options.Shingle; lag++)
        {
            AddValues(lag == 0 ? record : earlier[^lag], lag);
        }

        _builder.WriteTo(_joined);
        _joined.Notation = record.Notation;
        _joined.Hints = record.Hints;
        _joined.FileNotation = record.FileNotation;
        return _joined;
    }

    public void Push(LogRecord record, ulong group, bool isLearned)
    {
        Trails trails = _trails.Peek(group) ?? new([], []);
        LogRecord[] trail = [.. trails.Before(isLearned).TakeLast(options.Shingle - 2), record.Copy()];
        _trails.Put(group, new(isLearned ? trail : trails.Learned, trail));
    }

    private LogRecord[] ReadTrail(ModelReader reader) => [.. RecordStorage.Read(reader).TakeLast(options.Shingle - 1)];

    private void AddValues(LogRecord record, int lag)
    {
        for (int i = 0; i < record.Width; i++)
        {
            string name = record.Layout.Names[i];
            if (_selection.Includes(name) && record.Selection?.Includes(name) != false)
            {
                _builder.Add(LaggedName(name, lag), record[i]);
            }
        }
    }

    private string LaggedName(string name, int lag)
    {
        if (_names.TryGetValue((name, lag), out string? known))
        {
            return known;
        }

        string lagged = Lags.Name(name, lag);
        if (_names.Count < 4 * Schema.MaxFields)
        {
            _names[(name, lag)] = lagged;
        }

        return lagged;
    }

    private sealed record Trails(LogRecord[] Learned, LogRecord[] Seen)
    {
        /// <summary>The records before one that is to be learned, or only tested.</summary>
        public LogRecord[] Before(bool learns) => learns ? Learned : Seen;
    }
}
