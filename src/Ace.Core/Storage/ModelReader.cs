using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Ace.Storage;

/// <summary>
/// Reads what <see cref="ModelWriter"/> wrote, and trusts none of it: every number has a range, and no list is longer
/// than the bytes that are left. Whatever is wrong is a <see cref="ModelException"/>.
/// </summary>
internal sealed class ModelReader(ReadOnlyMemory<byte> bytes, int formatVersion = Envelope.Version)
{
    /// <summary>More records than any stream has, and few enough that sums of counts cannot overflow.</summary>
    public const long MaxCount = 1L << 46;

    private int _position;
    private bool _hasMisreadSection;

    public int Remaining => bytes.Length - _position;

    public static void Require([DoesNotReturnIf(false)] bool condition)
    {
        if (!condition)
        {
            throw ModelException.Damaged("it holds a value that no model has");
        }
    }

    /// <summary>Enters the section that must come next. It is left when the result is disposed.</summary>
    public SectionScope Enter(Section section)
    {
        if (formatVersion == 1)
        {
            return new(this, version: 1, end: null);
        }

        Require(Ascii.Equals(Take(Section.TagLength), section.Tag));
        int version = Int(1);
        if (version > section.Version)
        {
            throw new ModelException(
                ModelFault.NewerModel,
                $"Its part {section.Tag} has version {version}, and this release reads up to {section.Version}. "
                    + "Update Ace."
            );
        }

        int length = BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));
        Require(length >= 0 && length <= Remaining);
        return new(this, version, _position + length);
    }

    /// <summary>Checks that all was read, and that each section ended where its header said.</summary>
    public void RequireEnd() => Require(Remaining == 0 && !_hasMisreadSection);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Integer(long min = long.MinValue, long max = long.MaxValue)
    {
        ReadOnlySpan<byte> source = bytes.Span[_position..];
        ulong bits = 0;
        int length = 0;
        do
        {
            Require(length < Math.Min(source.Length, 10));
            bits |= (ulong)(source[length] & 0x7F) << (7 * length);
        } while (source[length++] >= 0x80);
        _position += length;
        long value = (long)(bits >> 1) ^ -(long)(bits & 1);
        Require(value >= min && value <= max);
        return value;
    }

    public int Int(int min = 0, int max = int.MaxValue) => (int)Integer(min, max);

    public long Count() => Integer(0, MaxCount);

    public long Ticks() => Integer(0, DateTime.MaxValue.Ticks);

    public ulong Hash() => (ulong)Integer();

    public bool Flag() => Integer(0, 1) == 1;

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

    public double? OptionalReal(double min = double.MinValue, double max = double.MaxValue) =>
        Flag() ? Real(min, max) : null;

    public void Integers(Span<long> values, long min)
    {
        foreach (ref long value in values)
        {
            value = Integer(min, MaxCount);
        }
    }

    public string Text()
    {
        int length = Int(0, Remaining);
        return string.Create(length, this, static (text, reader) =>
        {
            foreach (ref char unit in text)
            {
                unit = (char)reader.Int(0, char.MaxValue);
            }
        });
    }

    /// <summary>
    /// A culture by its name. Where .NET uses Windows' NLS in place of ICU, a name that starts with a NUL gives a
    /// hollow culture that fails only when it is used, so the name is checked first.
    /// </summary>
    public CultureInfo? OptionalCulture()
    {
        if (Optional(Text) is not { } name)
        {
            return null;
        }

        Require(name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'));
        return CultureInfo.GetCultureInfo(name);
    }

    public byte[] Bytes() => [.. Take(Int())];

    public List<T> List<T>(Func<T> read, int maxLength = int.MaxValue)
    {
        List<T> items = [];
        int length = Int(0, Math.Min(maxLength, Remaining));
        while (items.Count < length)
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

    /// <summary>A section that is being read.</summary>
    public readonly struct SectionScope(ModelReader reader, int version, int? end) : IDisposable
    {
        /// <summary>The version that was written, which says what fields there are.</summary>
        public int Version => version;

        // To throw here would hide the fault that cut the reading short, so RequireEnd reports it.
        public void Dispose() => reader._hasMisreadSection |= end is not null && end != reader._position;
    }
}
