using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ace.Simd;

/// <summary>AVX-512. With only AVX2 it works in halves, slowly, so that tests can run this width there too.</summary>
internal readonly struct Lanes512 : ILanes<Vector512<float>>
{
    public static int Count => Vector512<float>.Count;

    public static Vector512<float> Load(ref readonly float source, int offset) =>
        Vector512.LoadUnsafe(in source, (uint)offset);

    public static void Store(Vector512<float> value, ref int destination, int offset) =>
        value.AsInt32().StoreUnsafe(ref destination, (uint)offset);

    public static Vector512<float> Broadcast(float value) => Vector512.Create(value);

    public static Vector512<float> BroadcastBits(uint value) => Vector512.Create(value).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> FusedMultiplyAdd(
        Vector512<float> left,
        Vector512<float> right,
        Vector512<float> addend
    ) =>
        Avx512F.IsSupported
            ? Avx512F.FusedMultiplyAdd(left, right, addend)
            : Vector512.Create(
                Lanes256.FusedMultiplyAdd(left.GetLower(), right.GetLower(), addend.GetLower()),
                Lanes256.FusedMultiplyAdd(left.GetUpper(), right.GetUpper(), addend.GetUpper())
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Cell(Vector512<float> value, Vector512<float> scale, Vector512<float> shift) =>
        Vector512.Floor((value * scale) + shift);

    public static Vector512<float> Subtract(Vector512<float> left, Vector512<float> right) => left - right;

    public static Vector512<float> Abs(Vector512<float> value) => Vector512.Abs(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> LoadRows(ref readonly float table, uint rows) =>
        Vector512.Create(Lanes256.LoadRows(in table, rows), Lanes256.LoadRows(in table, rows >> 8));

    public static Vector512<float> Xor(Vector512<float> left, Vector512<float> right) => left ^ right;

    public static Vector512<float> MultiplyBits(Vector512<float> value, uint factor) =>
        (value.AsUInt32() * Vector512.Create(factor)).AsSingle();

    public static Vector512<float> ShiftRight(Vector512<float> value, int bits) =>
        (value.AsUInt32() >>> bits).AsSingle();

    public static Vector512<float> MinBits(Vector512<float> left, Vector512<float> right) =>
        Vector512.Min(left.AsUInt32(), right.AsUInt32()).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> PushSign(Vector512<float> bits, Vector512<float> value) =>
        (bits.AsUInt32() + bits.AsUInt32() + (value.AsUInt32() >>> 31)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> MarkNegative(Vector512<float> bits, Vector512<float> value, Vector512<float> mark) =>
        bits | ((value.AsInt32() >> 31).AsSingle() & mark);

    public static uint Signs(Vector512<float> value) => (uint)value.ExtractMostSignificantBits();
}
