using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ace.Detection;

/// <summary>
/// Noise from the system's secure generator. No seed reaches it: whoever knew one could subtract the noise.
/// </summary>
internal sealed class SecureNoise
{
    private readonly ulong[] _bits = new ulong[1024];
    private int _left;

    /// <summary>
    /// A whole number k with chance in proportion to exp(-|k| / scale): the difference of two geometric draws.
    /// </summary>
    public long DiscreteLaplace(double scale) =>
        (long)(-scale * Math.Log(Uniform())) - (long)(-scale * Math.Log(Uniform()));

    /// <summary>A standard normal draw, by Box and Muller.</summary>
    public double Gaussian() => Math.Sqrt(-2 * Math.Log(Uniform())) * double.CosPi(2 * Uniform());

    /// <summary>Above 0, up to 1.</summary>
    private double Uniform()
    {
        if (_left == 0)
        {
            RandomNumberGenerator.Fill(MemoryMarshal.AsBytes(_bits.AsSpan()));
            _left = _bits.Length;
        }

        _left--;
        return ((_bits[_left] >> 11) + 1) * (1.0 / (1L << 53));
    }
}
