using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Ace.Storage;

/// <summary>
/// Reads what <see cref="ModelWriter"/> wrote, and trusts none of it: every number has a range, and no list is longer than the
/// bytes that are left. Whatever is wrong is a <see cref="ModelException"/>.
/// </summary>
internal sealed class ModelReader(ReadOnlyMemory<byte> bytes)
{
    /// <summary>More records than any stream has, and few enough that sums of counts cannot overflow.</summary>
    public const long MaxCount = 1L << 46;

    private int _position;

    public int Remaining => bytes.Length - _position;

    public static void Require([DoesNotReturnIf(false)] bool condition)
    {
        if (!condition)
        {
            throw ModelException.Damaged("it holds a value that no model has");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Whole(long min = long.MinValue, long max = long.MaxValue)
    {
        ReadOnlySpan<byte> source = bytes.Span[_position..];
        ulong bits = 0;
        int length = 0;
        do
        {
            Require(length < Math.Min(source.Length, 10));
            bits |= (ulong)(source[length] & 0x7F) << (7 * length);
        }
        while (source[length++] >= 0x80);
        _position += length;
        long value = (long)(bits >> 1) ^ -(long)(bits & 1);
        Require(value >= min && value <= max);
        return value;
    }

    public int Int(int min = 0, int max = int.MaxValue) => (int)Whole(min, max);

    public long Count() => Whole(0, MaxCount);

    public long Ticks() => Whole(0, DateTime.MaxValue.Ticks);

    public ulong Hash() => (ulong)Whole();

    public bool Flag() => Whole(0, 1) == 1;

    public T Choice<T>()
        where T : struct, Enum
    {
        int number = Int(0, byte.MaxValue);
        var value = (T)Enum.ToObject(typeof(T), number);
        Require(Enum.IsDefined(value));
        return value;
    }

    public double Real(double min = double.MinValue, double max = double.MaxValue)
    {
        double value = BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));
        Require(value >= min && value <= max);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Floats(long count)
    {
        ReadOnlySpan<byte> source = Take(sizeof(float) * count);
        float[] values = new float[count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = BinaryPrimitives.ReadSingleLittleEndian(source[(sizeof(float) * i)..]);
            Require(float.IsFinite(values[i]));
        }

        return values;
    }

    public double? OptionalReal(double min = double.MinValue, double max = double.MaxValue) => Flag() ? Real(min, max) : null;

    public void Wholes(Span<long> values, long min)
    {
        foreach (ref long value in values)
        {
            value = Whole(min, MaxCount);
        }
    }

    public string Text() => string.Create(Int(0, Remaining), this, static (text, reader) =>
    {
        foreach (ref char unit in text)
        {
            unit = (char)reader.Int(0, char.MaxValue);
        }
    });

    public byte[] Bytes() => [.. Take(Int())];

    public List<T> List<T>(Func<T> read, int maxLength = int.MaxValue)
    {
        List<T> items = [];
        for (int length = Int(0, Math.Min(maxLength, Remaining)); items.Count < length;)
        {
            items.Add(read());
        }

        return items;
    }

    public T? Optional<T>(Func<T> read)
        where T : class => Flag() ? read() : null;

    private ReadOnlySpan<byte> Take(long length)
    {
        Require(length <= Remaining);
        _position += (int)length;
        return bytes.Span.Slice(_position - (int)length, (int)length);
    }
}
