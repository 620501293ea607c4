using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Binding;

/// <summary>What to tell the user of a cell that gives no number.</summary>
internal static class NumberFaults
{
    private const string CultureRemedy = "Say how numbers are written: -Culture en-US for 1,234.5, or -Culture de-DE for 1.234,5.";

    public static (string Id, string Detail) Describe(NumberProblem problem, ReadOnlySpan<char> cell) => problem switch
    {
        NumberProblem.Missing => (ErrorId.MissingValue,
            $"{(cell.IsWhiteSpace() ? "The value is empty" : $"{RowFault.Quote(cell)} is not a finite number")}. Fill it in, or give -MissingValue the number to use instead."),
        NumberProblem.Ambiguous => (ErrorId.AmbiguousNumber, $"{RowFault.Quote(cell)} may have a decimal mark or a thousands separator. {CultureRemedy}"),
        NumberProblem.OtherMark => (ErrorId.InvalidNumber, $"{RowFault.Quote(cell)} does not have the decimal mark that the other numbers are read with. Correct it. {CultureRemedy}"),
        _ => (ErrorId.InvalidNumber, $"{RowFault.Quote(cell)} is not a number. Correct it, leave its column out with -ExcludeProperty, or compare the rows with -As Text."),
    };
}
