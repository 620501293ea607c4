using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Binding;

/// <summary>Tells the user, once each, of ways in which a source may not be compared as they expect.</summary>
internal sealed class BindingWarnings(ReadOptions options, Work work)
{
    private const int MaxLeftOut = 100;

    private readonly HashSet<string> _leftOut = new(StringComparer.OrdinalIgnoreCase);

    // Null before the first source.
    private bool? _hadIds;

    public void Check(Sample sample, ColumnChoice choice, Shape shape)
    {
        // Names say which columns are meant, and so does a lone cell of vectors where vectors are expected.
        bool isSettled = options.Expected is { } expected && (expected.Columns is not null || shape.Form == RowForm.Cell);
        if (shape.Columns.Length < choice.Candidates.Count && !isSettled && _leftOut.Count < MaxLeftOut
            && sample.NamesOf(choice.Candidates.Except(shape.Columns)).Where(_leftOut.Add).ToArray() is [_, ..] names)
        {
            work.Warn(_hadIds is not null ? $"Not compared, because the first rows did not have them: {ColumnSet.List(names)} of {sample.Name}."
                : $"The rows are compared as vectors, which leaves out {ColumnSet.List(names)}. Choose columns with {options.PropertyParameter} or -ExcludeProperty{(options.Expected is null ? ", or add -As Text" : "")}.");
        }

        if (_hadIds is null)
        {
            CheckNames(sample, shape);
            CheckUnits(sample, shape);
        }
        else if (_hadIds != (choice.Id >= 0))
        {
            work.Warn($"Only some of the rows have an id column ({sample.Name} has {(choice.Id < 0 ? "none" : "one")}); the others go by their row number.");
        }

        _hadIds = choice.Id >= 0;
    }

    private static bool IsLabel(string name) => name.ToUpperInvariant() is "LABEL" or "CLASS" or "TARGET" or "INDEX" or [.., '_' or ' ', 'I', 'D'];

    private static bool IsFraction(string name) => NumberText.IsNumber(name, out DecimalMark mark) && mark != DecimalMark.None;

    /// <summary>
    /// A table that would be vectors but for how its numbers are written must not become
    /// text unnoticed.
    /// </summary>
    private void CheckUnits(Sample sample, Shape shape)
    {
        if (shape.Form != RowForm.Text || options.As is not null || options.Expected is not null
            || shape.Columns.Length < VectorText.PlainLength)
        {
            return;
        }

        int[] measured = Array.FindAll(shape.Columns, column => sample[column].IsMeasured);
        int filled = shape.Columns.Count(column => !sample[column].IsBlank);
        if (ShapeFinder.AreEnoughForVector(measured.Length, filled))
        {
            string names = ColumnSet.List(sample.NamesOf(measured.Where(column => !sample[column].IsNumeric)));
            work.Warn($"The rows of {sample.Name} are compared as text, "
                + $"because the numbers in {names} have units or marks beside them. "
                + "Remove those to compare vectors, or add -As Text.");
        }
    }

    private void CheckNames(Sample sample, Shape shape)
    {
        string[] entries = shape.Form == RowForm.Columns ? sample.NamesOf(shape.Columns) : [];
        if (options.Property is null && options.Expected is null && Array.FindAll(entries, IsLabel) is [_, ..] labels)
        {
            work.Warn($"The vectors include {ColumnSet.List(labels)}. If that is a label or an id, leave it out with -ExcludeProperty or -IdProperty; if not, list the columns with {options.PropertyParameter}.");
        }

        if (options.Property is null && options.Expected?.Columns is null && shape.Columns.Contains(sample.Columns.IndexOf("KeeperId")) && sample.Columns.IndexOf("IsDuplicate") >= 0)
        {
            work.Warn($"The columns that an earlier search added, such as 'KeeperId', are compared too. Choose the columns with {options.PropertyParameter}.");
        }

        // 'Surname, first name' is a fair name for one column.
        if ((sample.File is null || options.Delimiter is not null) && sample.Columns.Names is [string only] && only.Replace(", ", "").AsSpan().ContainsAny(",;|\t"))
        {
            string remedy = sample.File is null ? "Give Import-Csv the file's -Delimiter, or pass the file with -Path." : "Check -Delimiter, or leave it out.";
            work.Warn($"The rows have one column, {RowFault.Quote(only)}. {remedy}");
        }
        else if (sample.File is null && Array.Exists(entries, IsFraction))
        {
            work.Warn("The columns are named with numbers. If the file has no header, Import-Csv took its first row for one: pass the file with -Path.");
        }
    }
}
