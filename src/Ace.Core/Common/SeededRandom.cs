using System.Runtime.CompilerServices;

namespace Ace.Common;

/// <summary>
/// SplitMix64. <see cref="Random"/> does not promise its sequence across .NET versions, and a model's hashes must
/// come out the same from its seed everywhere.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong _state = Mix((ulong)seed);

    /// <summary>A bijection in which every input bit reaches every output bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>A draw from [0, <paramref name="bound"/>) that depends on nothing but its arguments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long At(long seed, long position, long bound) =>
        (long)Math.BigMul(Mix(Mix((ulong)seed) + ((ulong)position * Step)), (ulong)bound, out _);

    public ulong NextBits()
    {
        _state += Step;
        return Mix(_state);
    }

    public int Next(int bound) => (int)Math.BigMul(NextBits(), (ulong)bound, out _);

    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>
    /// A standard normal draw, by Marsaglia's polar method. MathNet's takes the system's logarithm, so a seed would not
    /// give the same hashes everywhere.
    /// </summary>
    public double NextGaussian()
    {
        while (true)
        {
            double x = (2 * NextDouble()) - 1;
            double y = (2 * NextDouble()) - 1;
            double radius = (x * x) + (y * y);
            if (radius is > 0 and < 1)
            {
                return x * Math.Sqrt(-2 * PortableMath.Log(radius) / radius);
            }
        }
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }
}
