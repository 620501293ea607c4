using SignFull.Core.Common;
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

    /// <summary>Rows times columns of a worksheet, and values in a row group of Parquet.</summary>
    public const long MaxCells = 250_000_000;

    /// <param name="packed">Zero if it is not known.</param>
    public static void Check(string path, long packed, double unpacked, string remedy)
    {
        CheckRatio(path, packed, unpacked, remedy);
        if (unpacked > MaxBytes)
        {
            throw Exceeded(path, Invariant($"{MaxBytes >> 30} GB"), remedy);
        }
    }

    public static void CheckRatio(string path, long packed, double unpacked, string remedy)
    {
        if (unpacked > SmallBytes && packed > 0 && unpacked / packed > MaxRatio)
        {
            throw Exceeded(path, Invariant($"{MaxRatio} times its size"), remedy);
        }
    }

    private static SignFullException Exceeded(string path, string limit, string remedy) =>
        InputLimits.Exceeded($"'{path}' unpacks to more than {limit}, the limit. {remedy}", path);
}
