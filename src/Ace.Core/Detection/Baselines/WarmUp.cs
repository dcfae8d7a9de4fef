using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// The first records, kept whole. Until there are enough to settle on, the baseline is rebuilt from them at set counts,
/// so it depends on the records alone and not on how they were split over calls or when it was asked.
/// </summary>
internal sealed class WarmUp(DetectorOptions options)
{
    // Keys that hold ids bring a new name with every record.
    private const int MaxRebuildsForNewNames = 16;

    private static readonly Section s_section = new("WARM", Version: 1);
    private readonly FieldRules _rules = options.ToRules();
    private readonly List<(Observation Seen, bool IsHeld)> _records = [];
    private readonly List<ulong> _fingerprints = [];
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);
    private int _basis;
    private int _nextRebuild = Milestones.ReadyAt;
    private int _rebuildsForNewNames;
    private Schema? _schema;
    private BaselineSet? _baselines;
    private double[] _row = [];

    public int Count => _records.Count;

    /// <summary>Many records will follow, so the final baselines may <see cref="BaselineSet.CountAside"/> from the start.</summary>
    public bool ExpectsMany { get; set; }

    public Schema Schema => _schema ??= InferSchema();

    /// <summary>Null while no field can be used.</summary>
    public BaselineSet? Baselines
    {
        get
        {
            if (_baselines is null && Schema.Columns.Length > 0)
            {
                _baselines = Build();
            }

            return _baselines;
        }
    }

    /// <summary>The same, but null where they would have to be built first.</summary>
    public BaselineSet? BuiltBaselines => _baselines;

    public long SizeInBytes => _records.Sum(entry => entry.Seen.Record.EstimateSize());

    /// <summary>Records that were taken before their field's kind was known, and turned out not to be of it.</summary>
    public IEnumerable<string> LateFaults
    {
        get
        {
            for (int position = 0; position < Count; position++)
            {
                if (Check(_records[position].Seen.Record) is { } fault)
                {
                    yield return $"Learned record {position} counts as having a gap: {fault.Message}";
                }
            }
        }
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        foreach (LogRecord record in RecordStorage.Read(reader))
        {
            Observation seen = new(record, reader.Hash(), reader.Ticks());
            bool isHeld = reader.Flag();
            _records.Add((seen, isHeld));
        }

        ModelReader.Require(_records.TrueForAll(entry => !entry.Seen.Record.Layout.IsSignature));
        Restart();
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        RecordStorage.Write(writer, _records.Select(entry => entry.Seen.Record), _rules.Selection);
        foreach ((Observation seen, bool isHeld) in _records)
        {
            writer.Integers([(long)seen.Group, seen.Ticks, isHeld ? 1 : 0]);
        }
    }

    public void Add(in Observation seen, bool hold)
    {
        if (ReasonToRefuse(seen.Record) is { } fault)
        {
            throw fault;
        }

        _records.Add((seen.Copy(), hold));
        if (Advance(Count))
        {
            _schema = null;
            _baselines = null;
        }

        _baselines?.Learn(seen, hold);
    }

    public void Remove(in Observation seen)
    {
        _fingerprints.AddRange([.. _records.Skip(_fingerprints.Count).Select(entry => Fingerprint(entry.Seen))]);
        int position = _fingerprints.LastIndexOf(Fingerprint(seen));
        if (position < 0)
        {
            RecordException? fault = Count > 0 ? Check(seen.Record) : null;
            throw fault ?? RecordException.NotLearned();
        }

        _records.RemoveAt(position);
        _fingerprints.RemoveAt(position);
        Restart();
    }

    private RecordException? ReasonToRefuse(LogRecord record)
    {
        if (Count >= Milestones.ReadyAt)
        {
            return FitsLikeTheLast(record) ? null : Check(record);
        }

        // A handful of values cannot prove a field's kind, but the first vector does fix the length.
        bool hasNewLayout = Count > 0 && record.Layout != _records[^1].Seen.Record.Layout;
        return hasNewLayout && Check(record) is { Fault: RecordFault.DimensionMismatch } fault ? fault : null;
    }

    private void Restart()
    {
        _names.Clear();
        _basis = 0;
        _nextRebuild = Milestones.ReadyAt;
        _rebuildsForNewNames = 0;
        _schema = null;
        _baselines = null;
        for (int count = 1; count <= Count; count++)
        {
            Advance(count);
        }
    }

    /// <summary>
    /// Takes note of the record that makes this count, and says whether the baseline must be rebuilt.
    /// </summary>
    private bool Advance(int count)
    {
        RecordLayout layout = _records[count - 1].Seen.Record.Layout;
        int namesBefore = _names.Count;
        if (count == 1 || layout != _records[count - 2].Seen.Record.Layout)
        {
            _names.UnionWith(layout.Names.Where(_rules.Selection.Includes));
        }

        bool hasNewName = _names.Count > namesBefore;
        bool isDue = count <= Milestones.ReadyAt || count == _nextRebuild;
        if (!isDue && hasNewName)
        {
            isDue = _rebuildsForNewNames < MaxRebuildsForNewNames;
            _rebuildsForNewNames++;
        }

        if (count == _nextRebuild)
        {
            _nextRebuild = Math.Min(Milestones.SettledAt, 2 * count);
        }

        if (isDue)
        {
            _basis = count;
        }

        return isDue;
    }

    /// <summary>The positions of the records from which fields and scales are chosen.</summary>
    private int[] Basis() => [.. Enumerable.Range(0, _basis).Where(position => !_records[position].IsHeld)];

    private Schema InferSchema()
    {
        int[] basis = Basis();
        return SchemaInference.Infer(
            Array.ConvertAll(basis, position => _records[position].Seen.Record),
            _rules,
            Array.ConvertAll(basis, position => new SamplePlace(position, _records[position].Seen.Group))
        );
    }

    private FeatureSpace FitSpace()
    {
        Increases? increases = Schema.HasRunningTotals ? new(Schema, options.MaxGroups) : null;
        Observation[] all =
        [
            .. _records.Take(_basis).Select(entry => increases?.Take(entry.Seen, Sequence.Learned) ?? entry.Seen),
        ];
        return FeatureSpace.Fit(
            options,
            Schema,
            Array.ConvertAll(Basis(), position => all[position]),
            Footprint.For(options, Schema)
        );
    }

    private BaselineSet Build()
    {
        var baselines = BaselineSet.Empty(FitSpace());
        if (ExpectsMany && Count >= Milestones.SettledAt)
        {
            baselines.CountAside();
        }

        for (int position = 0; position < Count; position++)
        {
            baselines.Learn(_records[position].Seen, _records[position].IsHeld, lenient: true);
            if (position + 1 == _basis)
            {
                baselines.Calibrate();
            }
        }

        return baselines;
    }

    // A check has to infer the fields so far. Only a kind that was asked for can refuse a number, and the layout has
    // just passed.
    private bool FitsLikeTheLast(LogRecord record) =>
        Count > Milestones.ReadyAt
        && _rules.Kinds.Count == 0
        && record.Layout == _records[^1].Seen.Record.Layout
        && record.IsAllNumbers;

    private RecordException? Check(LogRecord record)
    {
        if (_row.Length != Schema.Columns.Length)
        {
            _row = new double[Schema.Columns.Length];
        }

        return Schema.Encode(record, _row);
    }

    /// <summary>
    /// Equal for records with the same values, whatever their order, and whether they came as text or as numbers.
    /// </summary>
    private ulong Fingerprint(in Observation seen)
    {
        LogRecord record = seen.Record;
        ulong sum = seen.Group;
        for (int i = 0; i < record.Width; i++)
        {
            string name = record.Layout.Names[i];
            if (!record[i].IsMissing && _rules.Selection.Includes(name))
            {
                sum += TextHash.Combine(TextHash.Of(name), TextHash.Of(record[i].ToString()));
            }
        }

        return sum;
    }
}
