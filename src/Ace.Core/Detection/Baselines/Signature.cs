using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// A record's buckets as text, <c>ace1.ID.BASE64</c> with the id of the <see cref="FeatureSpace"/>, in a record of that
/// one field. As a plain record it passes through remoting, CSV and JSON like any other.
/// </summary>
internal static class Signature
{
    private static readonly RecordLayout s_layout = new(RecordLayout.SignatureName);

    /// <summary>The signature of a hashed block's one point.</summary>
    public static LogRecord Of(PointBlock block, FeatureSpace space)
    {
        int size = BytesPerBucket(space.Hasher);
        byte[] bytes = new byte[size * space.Hasher.TableCount];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(block.Table(i / size)[0] >> (8 * (i % size)));
        }

        return new(s_layout) { [0] = Prefix(space) + Convert.ToBase64String(bytes) };
    }

    /// <summary>The buckets, as the point of a <see cref="PrehashedHasher"/>.</summary>
    /// <exception cref="RecordException">It is damaged, or from a detector that is no twin of this one.</exception>
    public static float[] Parse(LogRecord record, FeatureSpace? space)
    {
        ReadOnlySpan<char> text = record.Find(RecordLayout.SignatureName)!.Value.Text.Trim();
        if (space is null)
        {
            throw Untaught();
        }

        if (!space.Options.IsPlain)
        {
            throw Foreign();
        }

        string prefix = Prefix(space);
        int size = BytesPerBucket(space.Hasher);
        byte[] bytes = new byte[size * space.Hasher.TableCount];
        if (!text.StartsWith(prefix, StringComparison.Ordinal))
        {
            bool isWellFormed = text.Length > prefix.Length && text.StartsWith("ace1.", StringComparison.Ordinal);
            throw isWellFormed ? Foreign() : Damaged();
        }

        if (!Convert.TryFromBase64Chars(text[prefix.Length..], bytes, out int length) || length != bytes.Length)
        {
            throw Damaged();
        }

        float[] buckets = [.. bytes.Chunk(size).Select(BucketOf)];
        if (buckets.Max() >= 1 << space.Hasher.Bits)
        {
            throw Damaged();
        }

        return buckets;
    }

    /// <exception cref="ModelException">A record's counters depend on more than the record.</exception>
    public static void RequirePlain(DetectorOptions options, string what)
    {
        if (!options.IsPlain)
        {
            throw ModelException.Unsupported(
                $"{what} cannot be made with a detector that has -GroupBy, -Shingle, -HalfLife or -Window: "
                    + "there a record's counts depend on its keys, its time or its neighbours."
            );
        }
    }

    private static string Prefix(FeatureSpace space) => $"ace1.{space.Id:x16}.";

    private static float BucketOf(byte[] lowestFirst) => lowestFirst.Select((part, place) => part << (8 * place)).Sum();

    private static int BytesPerBucket(PointHasher hasher) => (hasher.Bits + 7) / 8;

    private static RecordException Foreign() =>
        new(
            RecordFault.InvalidSignature,
            "The signature was made with other hashes. "
                + "Use the detector that made it, or a twin: New-AceDetector -Like.",
            RecordLayout.SignatureName
        );

    private static RecordException Untaught() =>
        new(
            RecordFault.InvalidSignature,
            "This detector has no fields yet, so it cannot check a signature. "
                + "Make it with -Like after the signing one has learned or signed a record.",
            RecordLayout.SignatureName
        );

    private static RecordException Damaged() =>
        new(RecordFault.InvalidSignature, "The signature is cut off or damaged.", RecordLayout.SignatureName);
}
