using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Ace.Simd;

/// <summary>Arm AdvSimd, or x86 with FMA.</summary>
internal readonly struct Lanes128 : ILanes<Vector128<float>>
{
    public static int Count => Vector128<float>.Count;

    public static Vector128<float> Load(ref readonly float source, int offset) =>
        Vector128.LoadUnsafe(in source, (uint)offset);

    public static void Store(Vector128<float> value, ref int destination, int offset) =>
        value.AsInt32().StoreUnsafe(ref destination, (uint)offset);

    public static Vector128<float> Broadcast(float value) => Vector128.Create(value);

    public static Vector128<float> BroadcastBits(uint value) => Vector128.Create(value).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> FusedMultiplyAdd(
        Vector128<float> left,
        Vector128<float> right,
        Vector128<float> addend
    ) => AdvSimd.IsSupported ? AdvSimd.FusedMultiplyAdd(addend, left, right) : Fma.MultiplyAdd(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Cell(Vector128<float> value, Vector128<float> scale, Vector128<float> shift) =>
        Vector128.Floor((value * scale) + shift);

    public static Vector128<float> Subtract(Vector128<float> left, Vector128<float> right) => left - right;

    public static Vector128<float> Abs(Vector128<float> value) => Vector128.Abs(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> LoadRows(ref readonly float table, uint rows) => Load(in table, 8 * (byte)rows);

    public static Vector128<float> Xor(Vector128<float> left, Vector128<float> right) => left ^ right;

    public static Vector128<float> MultiplyBits(Vector128<float> value, uint factor) =>
        (value.AsUInt32() * Vector128.Create(factor)).AsSingle();

    public static Vector128<float> ShiftRight(Vector128<float> value, int bits) =>
        (value.AsUInt32() >>> bits).AsSingle();

    public static Vector128<float> MinBits(Vector128<float> left, Vector128<float> right) =>
        Vector128.Min(left.AsUInt32(), right.AsUInt32()).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> PushSign(Vector128<float> bits, Vector128<float> value) =>
        (bits.AsUInt32() + bits.AsUInt32() + (value.AsUInt32() >>> 31)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> MarkNegative(Vector128<float> bits, Vector128<float> value, Vector128<float> mark) =>
        bits | ((value.AsInt32() >> 31).AsSingle() & mark);

    public static uint Signs(Vector128<float> value) => value.ExtractMostSignificantBits();
}
