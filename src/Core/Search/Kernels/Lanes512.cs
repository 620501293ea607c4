using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SignFull.Core.Search.Kernels;

/// <summary>AVX-512 with VBMI, whose byte permutation looks up six bits at once.</summary>
/// <typeparam name="TTables"><see cref="SixBits"/>, or <see cref="FourBits"/> for cells of that width.</typeparam>
internal readonly unsafe struct Lanes512<TTables> : ILanes<Vector512<byte>>
    where TTables : struct
{
    public static int TableBits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(TTables) == typeof(SixBits) ? 6 : 4;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Create(ushort pair) => Vector512.Create(pair).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> LoadTable(byte* table) => TableBits == 6
        ? Vector512.Load(table)
        : Avx512F.BroadcastVector128ToVector512((uint*)table).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Lookup(Vector512<byte> table, Vector512<byte> indices) =>
        TableBits == 6 ? Avx512Vbmi.PermuteVar64x8(table, indices) : Avx512BW.Shuffle(table, indices);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Add(Vector512<byte> left, Vector512<byte> right) => left + right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddSaturate(Vector512<byte> left, Vector512<byte> right) => Avx512BW.AddSaturate(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> And(Vector512<byte> left, Vector512<byte> right) => left & right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Xor(Vector512<byte> left, Vector512<byte> right) => left ^ right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Select(Vector512<byte> mask, Vector512<byte> ifSet, Vector512<byte> ifClear) => Vector512.ConditionalSelect(mask, ifSet, ifClear);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Majority(Vector512<byte> a, Vector512<byte> b, Vector512<byte> c) => Avx512F.TernaryLogic(a, b, c, 0xE8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero(Vector512<byte> value) => value == Vector512<byte>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong TopBits(Vector512<byte> value) => value.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddPairs(Vector512<byte> left, Vector512<byte> right) => (left.AsUInt16() + right.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> ShiftPairsRight(Vector512<byte> value, int count) => (value.AsUInt16() >> count).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> PairsAtMost(Vector512<byte> value, Vector512<byte> limit) => Vector512.LessThanOrEqual(value.AsUInt16(), limit.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyPairAtMost(Vector512<byte> left, Vector512<byte> right, Vector512<byte> limit) =>
        Vector512.LessThanOrEqualAny(Vector512.Min(left.AsUInt16(), right.AsUInt16()), limit.AsUInt16());
}

internal struct SixBits;

internal struct FourBits;
