using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Records;

/// <summary>Limits far above real use, which keep a broken file from taking all memory. docs/input.md lists them.</summary>
internal static class InputLimits
{
    /// <summary>Characters in a field, a row or a line, after decompression. Sep takes up to 2^24.</summary>
    public const int RowLength = 16_000_000;

    /// <summary>
    /// Characters in a JSON object that is searched for its rows, and so copied to a
    /// temporary file.
    /// </summary>
    public const int SearchedLength = 2_000_000_000;

    public const int Columns = 250_000;

    public const int Depth = 64;

    public const uint SparseIndex = uint.MaxValue;

    public static SignFullException RowTooLong(string file, long line) =>
        Exceeded(Invariant($"The row at line {line} of '{file}' is longer than {RowLength:N0} characters, the limit. Check that the file is text with a row to a line."), file);

    public static SignFullException TooManyColumns(string? file) =>
        Exceeded(Invariant($"{(file is null ? "The input" : $"'{file}'")} has more than {Columns:N0} columns, the limit. Give longer vectors as arrays or as LIBSVM."), file);

    public static SignFullException Exceeded(string message, object? target) => new(ErrorId.LimitExceeded, Fault.Limit, message) { Target = target };
}
