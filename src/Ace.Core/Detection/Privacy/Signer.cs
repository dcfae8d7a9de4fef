using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>Makes a record's <see cref="Signature"/>, with or without noise.</summary>
internal static class Signer
{
    /// <summary>
    /// With a deviation, the record's vector is first scaled to unit length and given Gaussian noise.
    /// </summary>
    public static LogRecord Sign(LogRecord record, FeatureSpace space, double deviation, SecureNoise noise)
    {
        PointBlock block = space.Hasher.NewBlock(1, space.Schema.Columns.Length);
        if (space.Hasher.Place(space.Schema, new(record), block) is { } fault)
        {
            throw fault;
        }

        if (deviation > 0)
        {
            AddNoise(block, deviation, noise);
        }

        space.Hasher.Hash(block, Kernels.Best);
        return Signature.Of(block, space);
    }

    private static void AddNoise(PointBlock block, double deviation, SecureNoise noise)
    {
        double length = Math.Sqrt(block.CopyPoint(0).Sum(value => (double)value * value));
        for (int column = 0; column < block.Width; column++)
        {
            double unit = length > 0 ? block[column, 0] / length : 0;
            block[column, 0] = (float)(unit + (deviation * noise.Gaussian()));
        }
    }
}
