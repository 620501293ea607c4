using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SignFull.Core.Projections.Kernels;

internal readonly unsafe struct FloatLanes512 : IFloatLanes<Vector512<float>>
{
    public static int Count => Vector512<float>.Count;

    public static Vector512<float> Load(float* source) => Vector512.Load(source);

    public static void Store(Vector512<float> value, float* target) => value.Store(target);

    public static Vector512<float> Broadcast(float value) => Vector512.Create(value);

    public static Vector512<float> MultiplyAdd(Vector512<float> left, Vector512<float> right, Vector512<float> addend) => Vector512.FusedMultiplyAdd(left, right, addend);

    public static Vector512<float> LoadBits(uint* source, uint flips) => (Vector512.Load(source) ^ Vector512.Create(flips)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Negate(Vector512<float> value, Vector512<float> bits) => value ^ (bits & Vector512.Create(-0f));

    public static Vector512<float> NextBit(Vector512<float> bits) => (bits.AsUInt32() + bits.AsUInt32()).AsSingle();
}

internal readonly unsafe struct FloatLanes256 : IFloatLanes<Vector256<float>>
{
    public static int Count => Vector256<float>.Count;

    public static Vector256<float> Load(float* source) => Vector256.Load(source);

    public static void Store(Vector256<float> value, float* target) => value.Store(target);

    public static Vector256<float> Broadcast(float value) => Vector256.Create(value);

    public static Vector256<float> MultiplyAdd(Vector256<float> left, Vector256<float> right, Vector256<float> addend) => Vector256.FusedMultiplyAdd(left, right, addend);

    public static Vector256<float> LoadBits(uint* source, uint flips) => (Vector256.Load(source) ^ Vector256.Create(flips)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Negate(Vector256<float> value, Vector256<float> bits) => value ^ (bits & Vector256.Create(-0f));

    public static Vector256<float> NextBit(Vector256<float> bits) => (bits.AsUInt32() + bits.AsUInt32()).AsSingle();
}

internal readonly unsafe struct FloatLanes128 : IFloatLanes<Vector128<float>>
{
    public static int Count => Vector128<float>.Count;

    public static Vector128<float> Load(float* source) => Vector128.Load(source);

    public static void Store(Vector128<float> value, float* target) => value.Store(target);

    public static Vector128<float> Broadcast(float value) => Vector128.Create(value);

    public static Vector128<float> MultiplyAdd(Vector128<float> left, Vector128<float> right, Vector128<float> addend) => Vector128.FusedMultiplyAdd(left, right, addend);

    public static Vector128<float> LoadBits(uint* source, uint flips) => (Vector128.Load(source) ^ Vector128.Create(flips)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Negate(Vector128<float> value, Vector128<float> bits) => value ^ (bits & Vector128.Create(-0f));

    public static Vector128<float> NextBit(Vector128<float> bits) => (bits.AsUInt32() + bits.AsUInt32()).AsSingle();
}

internal readonly unsafe struct OneFloatLane : IFloatLanes<int>
{
    public static int Count => 1;

    public static int Load(float* source) => *(int*)source;

    public static void Store(int value, float* target) => *(int*)target = value;

    public static int Broadcast(float value) => BitConverter.SingleToInt32Bits(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int MultiplyAdd(int left, int right, int addend) =>
        Broadcast(MathF.FusedMultiplyAdd(BitConverter.Int32BitsToSingle(left), BitConverter.Int32BitsToSingle(right), BitConverter.Int32BitsToSingle(addend)));

    public static int LoadBits(uint* source, uint flips) => (int)(*source ^ flips);

    public static int Negate(int value, int bits) => value ^ (bits & int.MinValue);

    public static int NextBit(int bits) => bits << 1;
}
