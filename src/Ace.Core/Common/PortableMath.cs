using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ace.Common;

/// <summary>
/// Logarithms and powers built from IEEE arithmetic alone. The C library behind <see cref="Math.Log(double)"/> rounds
/// differently from one system to the next, and whatever decides a counter must not. MathNet calls the same library.
/// </summary>
internal static class PortableMath
{
    private const double LogOfTwo = 0.6931471805599453;
    private const int BitsOfOne = 0x3F800000;
    private const float BitsPerOctave = 1 << 23;

    private static readonly double[] s_oddReciprocals = Array.ConvertAll(
        [33, 31, 29, 27, 25, 23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1],
        odd => 1.0 / odd
    );

    /// <summary>The natural logarithm of a positive number.</summary>
    public static double Log(double value)
    {
        int exponent = Math.ILogB(value);
        double mantissa = Math.ScaleB(value, -exponent);
        double ratio = (mantissa - 1) / (mantissa + 1);
        double series = 0;
        foreach (double coefficient in s_oddReciprocals)
        {
            series = (series * ratio * ratio) + coefficient;
        }

        return (2 * ratio * series) + (exponent * LogOfTwo);
    }

    /// <summary>The same bits for each lane, which must not be subnormal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> values)
    {
        const long BitsOfTwoTo52 = 0x4330000000000000;
        Vector<long> bits = Vector.AsVectorInt64(values);
        Vector<double> mantissas = Vector.AsVectorDouble(bits & new Vector<long>((1L << 52) - 1)) | Vector<double>.One;
        Vector<double> exponents =
            Vector.AsVectorDouble((bits >>> 52) | new Vector<long>(BitsOfTwoTo52))
            - new Vector<double>((1L << 52) + 1023);
        Vector<double> ratios = (mantissas - Vector<double>.One) / (mantissas + Vector<double>.One);
        Vector<double> series = default;
        foreach (double coefficient in s_oddReciprocals)
        {
            series = (series * ratios * ratios) + new Vector<double>(coefficient);
        }

        return (2 * ratios * series) + (exponents * LogOfTwo);
    }

    public static double Log2(double value) => Log(value) / LogOfTwo;

    /// <summary>2 to this power.</summary>
    public static double Exp2(double power)
    {
        power = Math.Clamp(power, -1100, 1100);
        double whole = Math.Round(power);
        double rest = (power - whole) * LogOfTwo;
        double series = 1;
        for (int term = 14; term > 0; term--)
        {
            series = 1 + (series * rest / term);
        }

        return Math.ScaleB(series, (int)whole);
    }

    /// <summary>
    /// sign(x) log2(1 + |x|), straight between powers of two: linear near zero and logarithmic far out, like asinh,
    /// but read off the float's bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Compress(float value) =>
        MathF.CopySign((BitConverter.SingleToInt32Bits(1 + MathF.Abs(value)) - BitsOfOne) * (1 / BitsPerOctave), value);

    /// <summary>The inverse of <see cref="Compress"/>.</summary>
    public static double Expand(double compressed)
    {
        int octave = (int)Math.Abs(compressed);
        double withinOctave = Math.Abs(compressed) - octave;
        return Math.CopySign(Math.ScaleB(1 + withinOctave, octave) - 1, compressed);
    }
}
