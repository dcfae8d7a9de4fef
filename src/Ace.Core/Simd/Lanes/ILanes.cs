namespace Ace.Simd;

/// <summary>
/// The operations that kernels need, at one vector width. A lane is 32 bits, read as a float or as an integer by
/// the operation. Each is exact or correctly rounded, so every width gives the same bits.
/// </summary>
internal interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Load(ref readonly float source, int offset);

    static abstract void Store(TVector value, ref int destination, int offset);

    static abstract TVector Broadcast(float value);

    static abstract TVector BroadcastBits(uint value);

    /// <summary>left * right + addend in floats, rounded once.</summary>
    static abstract TVector FusedMultiplyAdd(TVector left, TVector right, TVector addend);

    /// <summary>floor(value * scale + shift) in floats, rounded at each step, so that it needs no FMA unit.</summary>
    static abstract TVector Cell(TVector value, TVector scale, TVector shift);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Abs(TVector value);

    /// <summary>
    /// The first lanes of the rows of eight floats that the bytes of <paramref name="rows"/> number, lowest first.
    /// </summary>
    static abstract TVector LoadRows(ref readonly float table, uint rows);

    static abstract TVector Xor(TVector left, TVector right);

    static abstract TVector MultiplyBits(TVector value, uint factor);

    static abstract TVector ShiftRight(TVector value, int bits);

    static abstract TVector MinBits(TVector left, TVector right);

    /// <summary>Moves each lane's bits up by one, and makes the value's sign the lowest.</summary>
    static abstract TVector PushSign(TVector bits, TVector value);

    /// <summary>Sets the bits of <paramref name="mark"/> in each lane whose value has a minus sign.</summary>
    static abstract TVector MarkNegative(TVector bits, TVector value, TVector mark);

    /// <summary>Each lane's sign, the first lane in the lowest bit.</summary>
    static abstract uint Signs(TVector value);
}
