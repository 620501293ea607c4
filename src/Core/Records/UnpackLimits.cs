using static System.FormattableString;

namespace SignFull.Core.Records;

/// <summary>How far a small file may grow when it is unpacked. docs/formats.md lists these.</summary>
internal static class UnpackLimits
{
    public const long MaxBytes = 4L << 30;

    /// <summary>Real tables pack to between a third and a thirtieth of their size.</summary>
    public const int MaxRatio = 100;

    /// <summary>Up to this size, any ratio is harmless.</summary>
    public const long SmallBytes = 64L << 20;

    public static void Check(string path, long packed, long unpacked, string remedy)
    {
        bool isTooDense = unpacked > SmallBytes && packed > 0 && unpacked / MaxRatio > packed;
        if (unpacked <= MaxBytes && !isTooDense)
        {
            return;
        }

        string limit = isTooDense ? Invariant($"{MaxRatio} times its size") : Invariant($"{MaxBytes >> 30} GB");
        throw InputLimits.Exceeded($"'{path}' unpacks to more than {limit}, the limit. {remedy}", path);
    }
}
