using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SignFull.Core.Common;

/// <summary>The widths that kernels come in. Every kernel gives the same answer in each.</summary>
internal enum InstructionSet
{
    Scalar,

    /// <summary>Arm AdvSimd, or SSSE3 on x64.</summary>
    Vector128,
    Avx2,
    Avx512,
}

internal static class InstructionSets
{
    /// <summary>The widest that this process can run; kernels use it unless a test names another.</summary>
    public static InstructionSet Best { get; } =
        Avx512BW.IsSupported && Avx512Vbmi.IsSupported ? InstructionSet.Avx512
        : Avx2.IsSupported && Fma.IsSupported ? InstructionSet.Avx2
        : Vector128.IsHardwareAccelerated && (Ssse3.IsSupported || AdvSimd.Arm64.IsSupported) ? InstructionSet.Vector128
        : InstructionSet.Scalar;

    public static IEnumerable<InstructionSet> Runnable => Enum.GetValues<InstructionSet>().Where(set => set <= Best);
}
