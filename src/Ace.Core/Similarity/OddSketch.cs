using System.Buffers.Binary;
using Ace.Common;
using Ace.Storage;

namespace Ace.Similarity;

/// <summary>
/// A set in a few hundred bits (Mitzenmacher, Pagh and Pham, 2014). Each item flips one bit, so items that two sets
/// share cancel, and the bits that differ measure the rest. It is precise where sets are nearly the same, and cannot
/// tell quite different from wholly different. Immutable, and the same on every machine.
/// </summary>
/// <example><code>
/// SketchOptions options = new() { Mode = SketchMode.Direct };
/// OddSketch web1 = OddSketch.Of(["bash", "curl", "nginx"], options);
/// OddSketch web2 = OddSketch.Of(["bash", "curl", "apache"], options);
/// long? differing = OddSketch.Parse(web1.Text).Compare(web2).DifferenceSize; // 2
/// </code></example>
public sealed class OddSketch : AceModel, IEquatable<OddSketch>
{
    private const string Prefix = "odd1.";

    private static readonly Section s_section = new("ODDS", Version: 1);

    private OddSketch(SketchShape shape, long itemCount, ulong[] words, string? name)
    {
        Shape = shape;
        ItemCount = itemCount;
        Words = words;
        Name = name;
    }

    /// <summary>
    /// What it is a sketch of, such as a file's path. It is no part of <see cref="Text"/>, or of equality.
    /// </summary>
    public string? Name { get; }

    /// <summary>What was sketched.</summary>
    public SketchMode Mode => Shape.Mode;

    /// <summary>Its size.</summary>
    public int Bits => Shape.Bits;

    /// <summary>The similarity that it measures best. Null in <see cref="SketchMode.Direct"/> mode.</summary>
    public double? Threshold => Shape.Threshold;

    /// <summary>The different items in the set.</summary>
    public long ItemCount { get; }

    /// <summary>The sketch as letters, digits, dots, hyphens and underscores, for <see cref="Parse"/>.</summary>
    public string Text => field ??= Format();

    internal SketchShape Shape { get; }

    internal ulong[] Words { get; }

    internal override ModelKind Kind => ModelKind.OddSketch;

    /// <summary>Sketches a set. A repeated item counts once, and null or blank ones not at all.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static OddSketch Of(IEnumerable<string?> items, SketchOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(items);
        options = (options ?? new()).Validated();
        ItemSet set = new(options);
        foreach (string? item in items)
        {
            set.Add(item);
        }

        return Of(set.Take(), SketchShape.Of(options, isText: false));
    }

    /// <summary>Sketches the set of a text's shingles.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static OddSketch OfText(string text, SketchOptions? options = null)
    {
        options = (options ?? new()).Validated();
        ulong[] shingles = new ItemSet(options).AddText(text).Take();
        return Of(shingles, SketchShape.Of(options, isText: true));
    }

    /// <summary>
    /// Sketches items with weights, for the weighted Jaccard similarity. A repeated item counts once, with its largest
    /// weight.
    /// </summary>
    /// <exception cref="ArgumentException">A setting is impossible, or a weight is negative or not finite.</exception>
    public static OddSketch OfWeighted(
        IEnumerable<KeyValuePair<string, double>> items,
        SketchOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(items);
        options = RequireWeighable((options ?? new()).Validated());
        ItemSet hasher = new(options);
        Dictionary<ulong, double> weights = [];
        foreach ((string item, double weight) in items)
        {
            if (weight == 0 || string.IsNullOrWhiteSpace(item))
            {
                continue;
            }

            if (weight < 0 || !double.IsFinite(weight))
            {
                throw new ArgumentException(
                    $"The weight of '{Wording.Printable(item)}' must be a finite number, 0 or more."
                );
            }

            ulong hash = hasher.HashOf(item.AsSpan().Trim());
            weights[hash] = Math.Max(weight, weights.GetValueOrDefault(hash));
        }

        var shape = SketchShape.Of(options, isText: false, isWeighted: true);
        OddSketch sketch = new(shape, weights.Count, new ulong[shape.Words], null);
        new Sketcher(shape).SketchWeighted(weights, sketch.Words, cancellation);
        return sketch;
    }

    /// <summary>The inverse of <see cref="Text"/>.</summary>
    /// <exception cref="ModelException">The text is no sketch, or is damaged.</exception>
    public static OddSketch Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (!LooksLike(text))
        {
            throw new ModelException(
                ModelFault.NotAModel,
                $"'{Wording.Printable(text, 40)}' is not a sketch. Those come from Get-OddSketch, "
                    + $"and start with {Prefix}"
            );
        }

        string code = text.Trim()[Prefix.Length..].Replace('-', '+').Replace('_', '/');
        string padded = code.PadRight((code.Length + 3) & -4, '=');
        byte[] bytes = new byte[code.Length];
        bool isDecoded = Convert.TryFromBase64String(padded, bytes, out int length);
        if (!isDecoded || !Envelope.EndsWithChecksum(bytes.AsSpan(0, length)))
        {
            throw new ModelException(
                ModelFault.DamagedModel,
                $"The sketch '{Wording.Printable(text, 24)}' is cut off or changed. Letter case matters in it."
            );
        }

        return ReadUnnamed(new(bytes.AsMemory(0, length - sizeof(uint))), null);
    }

    /// <summary>Estimates how alike the two sets are.</summary>
    /// <exception cref="ModelException">The sketches were made with different options.</exception>
    public SketchComparison Compare(OddSketch other)
    {
        ArgumentNullException.ThrowIfNull(other);
        Shape.Require(other.Shape);
        return new Estimator(Shape).Compare(Estimator.OddBits(Words, other.Words), ItemCount, other.ItemCount);
    }

    /// <summary>
    /// The sketch of the items in just one of the two sets. Its <see cref="ItemCount"/> is an estimate.
    /// </summary>
    /// <exception cref="ModelException">
    /// They are not <see cref="SketchMode.Direct"/> sketches with the same options, or are too different to count.
    /// </exception>
    public OddSketch Xor(OddSketch other)
    {
        if (Mode != SketchMode.Direct)
        {
            throw ModelException.Unsupported("Only in Direct mode is the exclusive-or the sketch of a set.");
        }

        if (Compare(other).DifferenceSize is not { } size)
        {
            throw ModelException.Unsupported(
                "The sets differ in too many items for sketches of this size. Raise Bits."
            );
        }

        return new(Shape, size, [.. Words.Zip(other.Words, (mine, theirs) => mine ^ theirs)], null);
    }

    /// <inheritdoc/>
    public bool Equals(OddSketch? other) => other?.Text == Text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as OddSketch);

    /// <inheritdoc/>
    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>Gives <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    internal static bool LooksLike(ReadOnlySpan<char> text) =>
        text.TrimStart().StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    internal static SketchOptions RequireWeighable(SketchOptions options) =>
        options.Mode == SketchMode.MinHash
            ? options
            : throw new ArgumentException("Weights need MinHash mode: Direct mode counts items.");

    internal static OddSketch Of(ulong[] set, SketchShape shape)
    {
        OddSketch sketch = new(shape, set.Length, new ulong[shape.Words], null);
        new Sketcher(shape).Sketch(set, sketch.Words);
        return sketch;
    }

    internal static OddSketch Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return ReadUnnamed(reader, reader.Optional(reader.Text));
    }

    internal OddSketch Named(string? name) => new(Shape, ItemCount, Words, name);

    internal override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Optional(Name, writer.Text);
        WriteUnnamed(writer);
    }

    internal override void Absorb(AceModel other) =>
        throw ModelException.Unsupported(
            "Odd sketches cannot be merged: an item in both sets would cancel. Sketch the union of the sets."
        );

    private static OddSketch ReadUnnamed(ModelReader reader, string? name)
    {
        var shape = SketchShape.Read(reader);
        long count = reader.Count();
        byte[] bytes = reader.Bytes();
        bool hasPossibleSlots = shape.Slots == 0 ? !shape.IsWeighted : 4L * shape.Slots >= shape.Bits - 2;
        ModelReader.Require(bytes.Length == sizeof(ulong) * shape.Words && hasPossibleSlots);
        ulong[] words = [.. bytes.Chunk(sizeof(ulong)).Select(word => BinaryPrimitives.ReadUInt64LittleEndian(word))];
        return new(shape, count, words, name);
    }

    private void WriteUnnamed(ModelWriter writer)
    {
        Shape.Write(writer);
        writer.Integer(ItemCount);
        byte[] bytes = new byte[sizeof(ulong) * Words.Length];
        for (int i = 0; i < Words.Length; i++)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(sizeof(ulong) * i), Words[i]);
        }

        writer.Bytes(bytes);
    }

    private string Format()
    {
        ModelWriter writer = new();
        WriteUnnamed(writer);
        byte[] bytes = [.. writer.Written.Span, .. new byte[sizeof(uint)]];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^sizeof(uint)), Envelope.Checksum(writer.Written.Span));
        return Prefix + Convert.ToBase64String(bytes).TrimEnd('=').Replace('+', '-').Replace('/', '_');
    }
}
