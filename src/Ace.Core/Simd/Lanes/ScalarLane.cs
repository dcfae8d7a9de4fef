using System.Runtime.CompilerServices;

namespace Ace.Simd;

/// <summary>One lane and no intrinsics: the reference that the vector widths must match.</summary>
internal readonly struct ScalarLane : ILanes<uint>
{
    public static int Count => 1;

    public static uint Load(ref readonly float source, int offset) =>
        Broadcast(Unsafe.Add(ref Unsafe.AsRef(in source), offset));

    public static void Store(uint value, ref int destination, int offset) =>
        Unsafe.Add(ref destination, offset) = (int)value;

    public static uint Broadcast(float value) => BitConverter.SingleToUInt32Bits(value);

    public static uint BroadcastBits(uint value) => value;

    public static uint FusedMultiplyAdd(uint left, uint right, uint addend) =>
        Broadcast(MathF.FusedMultiplyAdd(AsFloat(left), AsFloat(right), AsFloat(addend)));

    public static uint Cell(uint value, uint scale, uint shift) =>
        Broadcast(MathF.Floor((float)(AsFloat(value) * AsFloat(scale)) + AsFloat(shift)));

    public static uint Subtract(uint left, uint right) => Broadcast(AsFloat(left) - AsFloat(right));

    public static uint Abs(uint value) => value & int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint LoadRows(ref readonly float table, uint rows) => Load(in table, 8 * (byte)rows);

    public static uint Xor(uint left, uint right) => left ^ right;

    public static uint MultiplyBits(uint value, uint factor) => value * factor;

    public static uint ShiftRight(uint value, int bits) => value >> bits;

    public static uint MinBits(uint left, uint right) => Math.Min(left, right);

    public static uint PushSign(uint bits, uint value) => (bits << 1) | (value >> 31);

    public static uint MarkNegative(uint bits, uint value, uint mark) => bits | ((uint)((int)value >> 31) & mark);

    public static uint Signs(uint value) => value >> 31;

    private static float AsFloat(uint bits) => BitConverter.UInt32BitsToSingle(bits);
}
