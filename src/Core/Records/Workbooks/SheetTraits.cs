namespace SignFull.Core.Records.Workbooks;

/// <summary>Where a table lies in its workbook, and how its numbers are shown.</summary>
/// <param name="Start">The first cell of the header or, if there is none, of the first row.</param>
/// <param name="Formats">By the column's place in the table, and <see cref="NumberFormat.KindOf"/> the value.</param>
internal sealed record SheetTraits(
    string Name, CellAddress Start, IReadOnlyDictionary<(int Column, Type Kind), NumberFormat> Formats);

/// <summary>How a spreadsheet shows a number, such as 0.00% or yyyy-mm-dd.</summary>
/// <param name="Id">Its number in the workbook. Low ones are built in, and follow the user's region.</param>
internal readonly record struct NumberFormat(int Id, string Code)
{
    public bool IsBuiltIn => Id is (>= 0 and <= 4) or (>= 9 and <= 22) or (>= 37 and <= 40) or (>= 45 and <= 49);

    /// <summary>Only the format tells a date from a number, so each kind of value has its own.</summary>
    public static Type KindOf(object value) =>
        value is DateTime or TimeOnly or TimeSpan ? value.GetType() : typeof(double);
}
