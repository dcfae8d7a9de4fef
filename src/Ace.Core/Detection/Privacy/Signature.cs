using Ace.Detection.Hashers;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection.Privacy;

/// <summary>
/// A record's buckets as text, <c>ace1.FRAME.BASE64</c>, in a record of that one field. As a plain record it passes through
/// remoting, CSV and JSON like any other.
/// </summary>
internal static class Signature
{
    private static readonly RecordLayout s_layout = new(RecordLayout.SignatureName);

    /// <summary>Hashes a record. With a deviation, its vector is first scaled to unit length and given Gaussian noise.</summary>
    public static LogRecord Of(LogRecord record, Frame frame, double deviation, SecureNoise noise)
    {
        PointHasher hasher = frame.Hasher;
        PointBlock block = hasher.NewBlock(1, frame.Schema.Columns.Length);
        if (hasher.Place(frame.Schema, record, block) is { } fault)
        {
            throw fault;
        }

        double length = deviation > 0 ? Math.Sqrt(block.CopyPoint(0).Sum(value => (double)value * value)) : 0;
        for (int column = 0; deviation > 0 && column < hasher.Width; column++)
        {
            block[column, 0] = (float)((length > 0 ? block[column, 0] / length : 0) + (deviation * noise.Gaussian()));
        }

        hasher.Hash(block, Kernels.Best);
        int size = BytesPerBucket(hasher);
        byte[] bytes = [.. Enumerable.Range(0, size * hasher.TableCount).Select(i => (byte)(block.Table(i / size)[0] >> (8 * (i % size))))];
        return new(s_layout) { [0] = Prefix(frame) + Convert.ToBase64String(bytes) };
    }

    /// <summary>The buckets, as the point of a <see cref="PrehashedHasher"/>.</summary>
    /// <exception cref="RecordException">It is damaged, or from a detector that is no twin of this one.</exception>
    public static float[] Parse(LogRecord record, Frame? frame)
    {
        ReadOnlySpan<char> text = record.Find(RecordLayout.SignatureName)!.Value.Text.Trim();
        string prefix = frame is { Options.IsPlain: true } ? Prefix(frame) : throw (frame is null ? Untaught() : Foreign());
        int size = BytesPerBucket(frame.Hasher);
        byte[] bytes = new byte[size * frame.Hasher.TableCount];
        if (!text.StartsWith(prefix, StringComparison.Ordinal))
        {
            throw text.Length > prefix.Length && text.StartsWith("ace1.", StringComparison.Ordinal) ? Foreign() : Damaged();
        }

        if (!Convert.TryFromBase64Chars(text[prefix.Length..], bytes, out int length) || length != bytes.Length)
        {
            throw Damaged();
        }

        float[] buckets = [.. bytes.Chunk(size).Select(bucket => (float)bucket.Select((part, place) => part << (8 * place)).Sum())];
        return buckets.Max() < 1 << frame.Hasher.Bits ? buckets : throw Damaged();
    }

    /// <exception cref="ModelException">A record's counters depend on more than the record.</exception>
    public static void RequirePlain(DetectorOptions options, string what)
    {
        if (!options.IsPlain)
        {
            throw ModelException.Unsupported($"{what} cannot be made with a detector that has -GroupBy, -Shingle, -HalfLife or -Window: there a record's counts depend on its keys, its time or its neighbours.");
        }
    }

    private static string Prefix(Frame frame) => $"ace1.{frame.Id:x16}.";

    private static int BytesPerBucket(PointHasher hasher) => (hasher.Bits + 7) / 8;

    private static RecordException Foreign() =>
        new(RecordFault.InvalidSignature, "The signature was made with other hashes. Use the detector that made it, or a twin: New-AceDetector -Like.", RecordLayout.SignatureName);

    private static RecordException Untaught() => new(
        RecordFault.InvalidSignature, "This detector has no fields yet, so it cannot check a signature. Make it with -Like after the signing one has learned or signed a record.", RecordLayout.SignatureName);

    private static RecordException Damaged() => new(RecordFault.InvalidSignature, "The signature is cut off or damaged.", RecordLayout.SignatureName);
}
