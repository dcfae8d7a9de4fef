using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Ace.Storage;

/// <summary>
/// Writes a model's body: whole numbers as zigzag varints, real ones as little-endian IEEE, and a length before each
/// list.
/// </summary>
internal sealed class ModelWriter
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    public ReadOnlyMemory<byte> Written => _bytes.WrittenMemory;

    /// <summary>A reader of what <paramref name="write"/> writes: the way to a deep copy.</summary>
    public static ModelReader Replay(Action<ModelWriter> write)
    {
        ModelWriter writer = new();
        write(writer);
        return new(writer.Written);
    }

    /// <summary>Starts a section, which ends when the result is disposed.</summary>
    public SectionScope Begin(Section section)
    {
        Encoding.ASCII.GetBytes(section.Tag, _bytes);
        Integer(section.Version);
        _bytes.Write(stackalloc byte[sizeof(int)]);
        return new(this, _bytes.WrittenCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Integer(long value)
    {
        Span<byte> target = _bytes.GetSpan(10);
        ulong bits = (ulong)((value << 1) ^ (value >> 63));
        int length = 0;
        for (; bits >= 0x80; bits >>= 7)
        {
            target[length++] = (byte)(bits | 0x80);
        }

        target[length++] = (byte)bits;
        _bytes.Advance(length);
    }

    public void Hash(ulong value) => Integer((long)value);

    /// <summary>Gives the flag back, so that what it announces can follow in an <c>if</c>.</summary>
    public bool Flag(bool value)
    {
        Integer(value ? 1 : 0);
        return value;
    }

    public void Real(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(_bytes.GetSpan(sizeof(double)), value);
        _bytes.Advance(sizeof(double));
    }

    public void OptionalReal(double? value)
    {
        if (Flag(value is not null))
        {
            Real(value!.Value);
        }
    }

    /// <summary>With no length: the reader must know it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Floats(ReadOnlySpan<float> values)
    {
        Span<byte> target = _bytes.GetSpan(sizeof(float) * values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(target[(sizeof(float) * i)..], values[i]);
        }

        _bytes.Advance(sizeof(float) * values.Length);
    }

    /// <summary>With no length: the reader must know it.</summary>
    public void Integers(ReadOnlySpan<long> values)
    {
        foreach (long value in values)
        {
            Integer(value);
        }
    }

    // UTF-16 units, because UTF-8 would lose half of a surrogate pair and change the text's hash.
    public void Text(string text)
    {
        Integer(text.Length);
        foreach (char unit in text)
        {
            Integer(unit);
        }
    }

    public void Bytes(ReadOnlySpan<byte> bytes)
    {
        Integer(bytes.Length);
        _bytes.Write(bytes);
    }

    public void List<T>(IEnumerable<T> items, Action<T> write)
    {
        T[] all = [.. items];
        Integer(all.Length);
        foreach (T item in all)
        {
            write(item);
        }
    }

    public void Optional<T>(T? value, Action<T> write)
        where T : class
    {
        if (Flag(value is not null))
        {
            write(value!);
        }
    }

    /// <summary>An open section. Its length is known only at its end, and is filled in then.</summary>
    public readonly ref struct SectionScope(ModelWriter writer, int start)
    {
        public void Dispose()
        {
            Span<byte> written = MemoryMarshal.AsMemory(writer.Written).Span;
            BinaryPrimitives.WriteInt32LittleEndian(written[(start - sizeof(int))..], written.Length - start);
        }
    }
}
