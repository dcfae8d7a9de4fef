using System.Globalization;
using Ace.Common;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Classification;

/// <summary>
/// Labels records as earlier ones were labelled: a linear SVM on a <see cref="TensorSketch"/> of each, one label
/// against the rest. Its size is the sketch's for each label. It always gives one of the labels that it knows.
/// Immutable.
/// </summary>
/// <example><code>
/// Classifier classifier = Classifier.Train(alerts, labelField: "Verdict");
/// (string label, double score) = classifier.Predict(alert);
/// </code></example>
public sealed class Classifier : AceModel
{
    private const int MaxLabels = 1000;
    private const int HeldOneIn = 5;
    private const long MaxFeatureBytes = 4L << 30;

    // A label is weighted up once the commonest has over this many times its records.
    private const double RareRatio = 4;

    private static readonly Section s_section = new("CLAS", Version: 1);
    private readonly RecordVectors _vectors;
    private readonly float[][] _weights;

    private Classifier(RecordVectors vectors, TensorSketch sketch, string[] labels, float[][] weights)
    {
        _vectors = vectors;
        Sketch = sketch;
        Labels = labels;
        _weights = weights;
    }

    /// <summary>The labels, commonest first.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Every field seen, with how it is read and why.</summary>
    public IReadOnlyList<Field> Fields => _vectors.Schema.Fields;

    /// <summary>The features.</summary>
    public TensorSketch Sketch { get; }

    /// <summary>The records learned.</summary>
    public long PointCount { get; private init; }

    /// <summary>
    /// The share of a held-out fifth of each label that was predicted rightly, before those were learned too. Null if
    /// no label has five records.
    /// </summary>
    public double? Accuracy { get; private init; }

    /// <summary>The commonest label's share: the accuracy of always giving that label.</summary>
    public double BaselineAccuracy { get; private init; }

    internal Schema Schema => _vectors.Schema;

    internal override ModelKind Kind => ModelKind.Classifier;

    /// <summary>Learns labelled records. It holds their features while it does.</summary>
    /// <exception cref="RecordException">A record cannot be used, or there are not two labels.</exception>
    /// <exception cref="ArgumentException">The job is too large for memory.</exception>
    public static Classifier Train(
        IEnumerable<LogRecord> records,
        string labelField,
        TensorSketch? sketch = null,
        CancellationToken cancellation = default
    ) =>
        Train(
            [.. records.Select(record => record.Copy())],
            labelField,
            sketch ?? new(),
            new([], [labelField]),
            null,
            (_, fault) => throw fault,
            cancellation
        );

    /// <summary>The likeliest label, and its margin: near 0 is a toss-up, and 1 or more is clear.</summary>
    /// <exception cref="RecordException">The record cannot be used.</exception>
    public (string Label, double Score) Predict(LogRecord record)
    {
        ArgumentNullException.ThrowIfNull(record);
        (int label, double score) = Choose(_weights, FeaturesOf(record, _vectors, Sketch));
        return (Labels[label], score);
    }

    internal static Classifier Train(
        LogRecord[] records,
        string labelField,
        TensorSketch sketch,
        FieldSelection selection,
        CultureInfo? culture,
        Action<LogRecord, RecordException> onFault,
        CancellationToken cancellation
    )
    {
        RequireRoom(records.Length, sketch);
        if (records.Length == 0)
        {
            throw new RecordException(RecordFault.TooFewRecords, "There are no records to learn.");
        }

        IReadOnlyList<LogRecord> sample = new RecordList(records).Sample(2048, sketch.Seed);
        if (!records.Any(record => record.Find(labelField) is not null))
        {
            string names = Wording.Names(sample.SelectMany(record => record.Layout.Names).Distinct());
            throw new RecordException(
                RecordFault.MissingLabel,
                $"No record has a field '{Wording.Printable(labelField)}'. Theirs are: {names}.",
                labelField
            );
        }

        FieldRules rules = FieldRules.Inferring(selection, culture) with { TakesSparseVectors = true };
        Schema schema = SchemaInference.Infer(sample, rules);
        if (schema.Columns.Length == 0)
        {
            throw schema.NothingToUse();
        }

        var vectors = RecordVectors.Fit(schema, sample);
        var examples = new (float[]? Row, string Label, RecordException? Fault)[records.Length];
        Parallel.For(0, records.Length, new() { CancellationToken = cancellation }, i =>
            examples[i] = Example(records[i], labelField, vectors, sketch)
        );
        for (int i = 0; i < records.Length; i++)
        {
            if (examples[i].Fault is { } fault)
            {
                onFault(records[i], fault);
            }
        }

        return Fit(
            [.. examples.Where(example => example.Fault is null).Select(example => (example.Row!, example.Label))],
            vectors,
            sketch,
            cancellation
        );
    }

    internal static Classifier Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        TensorSketch sketch = new(reader.Int(), reader.Real(), reader.Int(), reader.Integer());
        string[] labels = [.. reader.List(reader.Text, MaxLabels)];
        ModelReader.Require(labels.Length >= 2);
        var vectors = RecordVectors.Read(reader, FieldRules.Inferring(FieldSelection.All, reader.OptionalCulture()));
        float[][] weights = [.. LabelsWithMachines(labels.Length).Select(_ => reader.Floats(sketch.Size + 1))];
        return new(vectors, sketch, labels, weights)
        {
            PointCount = reader.Count(),
            Accuracy = reader.OptionalReal(0, 1),
            BaselineAccuracy = reader.Real(0, 1),
        };
    }

    internal override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integer(Sketch.Degree);
        writer.Real(Sketch.Offset);
        writer.Integers([Sketch.Size, Sketch.Seed]);
        writer.List(Labels, writer.Text);
        writer.Optional(Schema.Culture?.Name, writer.Text);
        _vectors.Write(writer);
        foreach (float[] weights in _weights)
        {
            writer.Floats(weights);
        }

        writer.Integer(PointCount);
        writer.OptionalReal(Accuracy);
        writer.Real(BaselineAccuracy);
    }

    /// <inheritdoc cref="RecordVectors.NovelGaps"/>
    internal IEnumerable<Field> NovelGaps(LogRecord record) => _vectors.NovelGaps(record);

    internal override void Absorb(AceModel other) =>
        throw ModelException.Unsupported("Classifiers cannot be merged. Train one on all the records.");

    private static void RequireRoom(int recordCount, TensorSketch sketch)
    {
        long bytes = 4L * recordCount * sketch.Size;
        if (bytes > MaxFeatureBytes)
        {
            throw new ArgumentException(
                $"{Wording.Count(recordCount)} records of {Wording.Count(sketch.Size)} features need "
                    + $"{Wording.Count(bytes >> 20)} MiB, and the limit is {Wording.Count(MaxFeatureBytes >> 20)}. "
                    + "Lower -Size, or give fewer records."
            );
        }
    }

    /// <summary>Of two labels only the second has a machine: the first's would be its opposite.</summary>
    private static IEnumerable<int> LabelsWithMachines(int labelCount) =>
        labelCount == 2 ? [1] : Enumerable.Range(0, labelCount);

    private static (float[]?, string, RecordException?) Example(
        LogRecord record,
        string labelField,
        RecordVectors vectors,
        TensorSketch sketch
    )
    {
        try
        {
            if (record.Find(labelField) is { IsMissing: false } label)
            {
                return (FeaturesOf(record, vectors, sketch), label.ToKey(), null);
            }

            string message = $"It has no label in '{Wording.Printable(labelField)}', so it is not learned.";
            return (null, "", new(RecordFault.MissingLabel, message, labelField));
        }
        catch (RecordException fault)
        {
            return (null, "", fault);
        }
    }

    // Dividing by the length that features have on average makes one cost suit every degree and offset.
    private static float[] FeaturesOf(LogRecord record, RecordVectors vectors, TensorSketch sketch)
    {
        double[] features = sketch.Of(vectors.Of(record), null);
        float[] row = new float[sketch.Size + 1];
        double scale = 2 / Math.Pow(1 + sketch.Offset, sketch.Degree / 2.0);
        for (int i = 0; i < features.Length; i++)
        {
            row[i] = (float)(scale * features[i]);
        }

        row[^1] = 1;
        return row;
    }

    private static Classifier Fit(
        (float[] Row, string Label)[] examples,
        RecordVectors vectors,
        TensorSketch sketch,
        CancellationToken cancellation
    )
    {
        int[][] classes =
        [
            .. Enumerable
                .Range(0, examples.Length)
                .GroupBy(i => examples[i].Label, StringComparer.OrdinalIgnoreCase)
                .Select(members => members.ToArray())
                .OrderByDescending(members => members.Length),
        ];
        if (classes.Length is < 2 or > MaxLabels)
        {
            throw new RecordException(
                RecordFault.TooFewRecords,
                $"A classifier needs 2 to {Wording.Count(MaxLabels)} different labels, "
                    + $"and the usable records have {Wording.Count(classes.Length)}. Check -Label."
            );
        }

        int[] classOf = new int[examples.Length];
        float[][] rows = Array.ConvertAll(examples, example => example.Row);
        SeededRandom random = new(sketch.Seed);
        string[] labels = Array.ConvertAll(classes, members => examples[members[0]].Label);
        for (int label = 0; label < classes.Length; label++)
        {
            foreach (int example in classes[label])
            {
                classOf[example] = label;
            }

            random.Shuffle<int>(classes[label]);
        }

        int[] all = [.. Enumerable.Range(0, rows.Length)];
        int[] held = [.. classes.SelectMany(members => members.Take(members.Length / HeldOneIn))];
        LinearSvm[] machines =
        [
            .. LabelsWithMachines(classes.Length)
                .Select(label => new LinearSvm(rows, i => classOf[i] == label, CostOf)),
        ];
        float[][] weights = Array.ConvertAll(machines, machine => machine.Weights);
        TrainOn([.. all.Except(held)]);
        double? accuracy = held.Length == 0 ? null : (double)held.Count(IsPredictedRightly) / held.Length;
        TrainOn(all);
        return new(vectors, sketch, labels, weights)
        {
            PointCount = rows.Length,
            Accuracy = accuracy,
            BaselineAccuracy = (double)classes[0].Length / rows.Length,
        };

        double CostOf(int example) => Math.Max(1, classes[0].Length / (RareRatio * classes[classOf[example]].Length));

        bool IsPredictedRightly(int example) => Choose(weights, rows[example]).Label == classOf[example];

        void TrainOn(int[] members) =>
            Parallel.For(0, machines.Length, new() { CancellationToken = cancellation }, machine =>
                machines[machine].Train(members, LinearSvm.DefaultTolerance, new(sketch.Seed + machine), cancellation)
            );
    }

    private static (int Label, double Score) Choose(float[][] weights, float[] row)
    {
        double[] margins = Array.ConvertAll(weights, machine => (double)Dense.Dot(machine, row));
        margins = margins is [var only] ? [-only, only] : margins;
        int[] ranked = [.. Enumerable.Range(0, margins.Length).OrderByDescending(label => margins[label]).Take(2)];
        return (ranked[0], (margins[ranked[0]] - margins[ranked[1]]) / 2);
    }
}
