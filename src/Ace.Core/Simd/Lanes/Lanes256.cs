using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ace.Simd;

/// <summary>AVX2 with FMA.</summary>
internal readonly struct Lanes256 : ILanes<Vector256<float>>
{
    public static int Count => Vector256<float>.Count;

    public static Vector256<float> Load(ref readonly float source, int offset) =>
        Vector256.LoadUnsafe(in source, (uint)offset);

    public static void Store(Vector256<float> value, ref int destination, int offset) =>
        value.AsInt32().StoreUnsafe(ref destination, (uint)offset);

    public static Vector256<float> Broadcast(float value) => Vector256.Create(value);

    public static Vector256<float> BroadcastBits(uint value) => Vector256.Create(value).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> FusedMultiplyAdd(
        Vector256<float> left,
        Vector256<float> right,
        Vector256<float> addend
    ) => Fma.MultiplyAdd(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Cell(Vector256<float> value, Vector256<float> scale, Vector256<float> shift) =>
        Vector256.Floor((value * scale) + shift);

    public static Vector256<float> Subtract(Vector256<float> left, Vector256<float> right) => left - right;

    public static Vector256<float> Abs(Vector256<float> value) => Vector256.Abs(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> LoadRows(ref readonly float table, uint rows) => Load(in table, 8 * (byte)rows);

    public static Vector256<float> Xor(Vector256<float> left, Vector256<float> right) => left ^ right;

    public static Vector256<float> MultiplyBits(Vector256<float> value, uint factor) =>
        (value.AsUInt32() * Vector256.Create(factor)).AsSingle();

    public static Vector256<float> ShiftRight(Vector256<float> value, int bits) =>
        (value.AsUInt32() >>> bits).AsSingle();

    public static Vector256<float> MinBits(Vector256<float> left, Vector256<float> right) =>
        Vector256.Min(left.AsUInt32(), right.AsUInt32()).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> PushSign(Vector256<float> bits, Vector256<float> value) =>
        (bits.AsUInt32() + bits.AsUInt32() + (value.AsUInt32() >>> 31)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> MarkNegative(Vector256<float> bits, Vector256<float> value, Vector256<float> mark) =>
        bits | ((value.AsInt32() >> 31).AsSingle() & mark);

    public static uint Signs(Vector256<float> value) => value.ExtractMostSignificantBits();
}
