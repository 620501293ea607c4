using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;
using static System.FormattableString;

namespace SignFull.Core.Records.Binding;

internal enum RowForm
{
    Text,

    /// <summary>A number in each column.</summary>
    Columns,

    /// <summary>A whole vector in one cell.</summary>
    Cell,

    /// <summary>LIBSVM pairs in one cell.</summary>
    Pairs,
}

/// <summary>How a source holds what is compared, and in which of its columns.</summary>
internal sealed record Shape(RowForm Form, int[] Columns, int Dimension = 0);

/// <summary>Decides from a sample whether rows are text or vectors.</summary>
internal sealed class ShapeFinder(Sample sample, ColumnChoice choice, ReadOptions options)
{
    public static bool AreEnoughForVector(int numericColumns, int filledColumns) =>
        numericColumns >= VectorText.PlainLength - 1 && 5 * numericColumns >= 4 * filledColumns;

    /// <param name="kind">Null to let the rows decide.</param>
    /// <param name="dimension">Zero to let the rows decide.</param>
    public Shape Find(RowKind? kind, int dimension)
    {
        List<int> all = choice.Candidates;
        if (all.Count == 0)
        {
            throw new SignFullException(ErrorId.NothingToCompare, Fault.Argument,
                $"No column of {sample.Name} is left to compare: it has only {(sample.Columns.Count == 0 ? "empty rows" : ColumnSet.List(sample.Columns.Names))}, and ids and keys are not compared. Name the columns with {options.PropertyParameter}.");
        }

        if (options.As != RowKind.Text && sample.Columns.Origin == ColumnOrigin.Bare && sample[0].IsTypedNumbers)
        {
            throw new SignFullException(ErrorId.BareNumber, Fault.Argument,
                "The rows are single numbers: the pipeline takes an array apart. Pipe one vector as ,(1, 2, 3) or ,$vector; or add -As Text to compare the numbers as text.");
        }

        return kind == RowKind.Text ? new(RowForm.Text, [.. all])
            : sample.Columns.Origin == ColumnOrigin.Libsvm && all is [Files.LineFile.FeatureColumn] ? new(RowForm.Pairs, [.. all], dimension)
            : FindCell(kind, dimension) ?? (kind is null ? Guess() : FindColumns(dimension));
    }

    private Shape? FindCell(RowKind? kind, int dimension)
    {
        List<int> all = choice.Candidates, cells = all.FindAll(column => sample[column].IsPlainlyVector);
        if (cells.Count == 0 && kind == RowKind.Vector && (all.Count == 1 || !all.Exists(column => sample[column].IsNumeric)))
        {
            bool isBare = sample.Columns.Origin == ColumnOrigin.Bare && dimension > 1 && sample[0].IsBlank;
            cells = all.FindAll(column => isBare || sample[column].MayBeVector);
        }

        if (cells.Count > 1)
        {
            throw new SignFullException(ErrorId.AmbiguousRowKind, Fault.Argument,
                $"Several columns of {sample.Name} hold vectors: {ColumnSet.List(sample.NamesOf(cells))}. Choose one with {options.PropertyParameter}, or add -As Text.");
        }

        if (cells is not [int cell])
        {
            return null;
        }

        // A few rows of the wrong length are bad rows; many, and none right, are a wrong call.
        if (dimension > 0 && sample[cell].MayBeVector && !sample[cell].HasLength(dimension) && (sample.Rows.Count >= 20 || dimension > InputLimits.Columns))
        {
            throw WrongDimension(sample[cell].Length, dimension);
        }

        return new(RowForm.Cell, [cell], dimension > 0 ? dimension : sample[cell].Length);
    }

    private Shape Guess()
    {
        List<int> all = choice.Candidates, numeric = all.FindAll(column => sample[column].IsNumeric);
        int filled = all.FindAll(column => !sample[column].IsBlank).Count;
        if (all.Count >= VectorText.PlainLength && AreEnoughForVector(numeric.Count, filled))
        {
            return InColumns(all.FindAll(IsEntry));
        }

        return numeric.Count < 2 || numeric.FindAll(column => sample[column].IsAlmostAllNumbers).Count < filled ? new(RowForm.Text, [.. all]) : throw new SignFullException(ErrorId.AmbiguousRowKind, Fault.Argument,
            $"The columns {ColumnSet.List(sample.NamesOf(numeric))} of {sample.Name} hold only numbers. Add -As Vector if they are coordinates or measurements, or -As Text if they are codes such as phone numbers and postcodes.");
    }

    private Shape FindColumns(int dimension)
    {
        List<int> all = choice.Candidates;
        if (!all.Exists(column => sample[column].IsNumeric) && all.Exists(column => !sample[column].IsBlank))
        {
            throw new SignFullException(ErrorId.ColumnMismatch, Fault.Argument,
                $"Vectors are expected, but no column of {sample.Name} holds numbers: it has {ColumnSet.List(sample.NamesOf(all))}. Give numeric rows; for text, leave out -As and -Dimension, and use a matrix or store made for text.");
        }

        List<int> entries = all.Count == dimension ? all : all.FindAll(column => IsEntry(column) || choice.IsNamed(column));
        entries = entries.Count > 0 ? entries : all;
        return dimension == 0 || entries.Count == dimension ? InColumns(entries) : throw WrongDimension(entries.Count, dimension);
    }

    /// <summary>An empty column is a column of missing numbers if the user expects such, or if there are too few rows to tell.</summary>
    private bool IsEntry(int column) => sample[column].IsNumeric || (sample[column].IsBlank && (options.MissingValue is not null || sample.Rows.Count == 1));

    private static Shape InColumns(List<int> columns) => new(RowForm.Columns, [.. columns], columns.Count);

    private SignFullException WrongDimension(int actual, int expected) => new(ErrorId.DimensionMismatch, Fault.Argument,
        Invariant($"The rows of {sample.Name} have {actual} numbers, but {expected} are expected. Choose the columns with {options.PropertyParameter} or -ExcludeProperty, or use a matrix or -Dimension that fits."));
}
