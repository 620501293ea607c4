using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Binding;

/// <summary>Settles the layout of a run from its first source, or takes it from the options, and lines every source up with it.</summary>
internal sealed class ColumnBinder(ReadOptions options, Work work)
{
    private readonly DecimalMark? _mark = options.Culture is null ? null : Cultures.MarkOf(options.Culture);
    private readonly BindingWarnings _warnings = new(options, work);
    private RowLayout? _layout;

    /// <summary>Refuses a source with no rows if it lacks a column that the options name.</summary>
    public void Check(CellTable table, string? file) => _ = new ColumnChoice(new(table, file), options, isFirst: false);

    /// <param name="earlier">The binding of the same source, before it gained columns.</param>
    public SourceBinding Bind(CellTable table, string? file, SourceBinding? earlier)
    {
        var sample = new Sample(table, file);
        RowLayout? expected = options.Expected?.Columns is null ? _layout ?? options.Expected : options.Expected;
        var choice = new ColumnChoice(sample, options, isFirst: expected is null && !options.IsSecondInput);
        var finder = new ShapeFinder(sample, choice, options);
        Shape shape = expected?.Columns is { } names ? LineUp(sample, choice, finder, expected, names)
            : finder.Find(expected?.Kind ?? options.As ?? (options.Dimension is null ? null : RowKind.Vector), options.Dimension ?? expected?.Dimension ?? 0);
        if (_layout is { Kind: RowKind.Vector, Dimension: 0 } && shape.Form != RowForm.Pairs)
        {
            throw new SignFullException(ErrorId.DimensionMismatch, Fault.Argument, $"The rows of {sample.Name} are dense, and those before them were sparse. Give -Dimension to read both.");
        }

        bool hasNames = shape.Form == RowForm.Text || (shape.Form == RowForm.Columns && sample.Columns.Origin == ColumnOrigin.Named);
        if (hasNames && shape.Form == RowForm.Columns && expected?.Columns is null && options.Arrange is { } arrange)
        {
            shape = shape with { Columns = Array.ConvertAll(arrange(sample.NamesOf(shape.Columns)), table.Find) };
        }

        _layout ??= options.Expected?.Columns is not null ? options.Expected
            : new(shape.Form == RowForm.Text ? RowKind.Text : RowKind.Vector, hasNames ? sample.NamesOf(shape.Columns) : null, shape.Dimension);
        _warnings.Check(sample, choice, shape);
        VectorReader? vectors = shape.Form switch
        {
            RowForm.Text => null,
            RowForm.Columns => new ColumnVectorReader(shape, options.MissingValue, _mark ?? (earlier?.Vectors as ColumnVectorReader)?.Mark ?? sample.FindMark(shape.Columns)),
            RowForm.Cell => new CellVectorReader(shape, options.MissingValue),
            _ => new PairVectorReader(shape, options.MissingValue, sample, work),
        };
        return new(options.Expected is { Dimension: > 0 } ? options.Expected : _layout, table.Columns, shape.Columns, choice.Id, vectors);
    }

    private static bool AreMadeUp(IReadOnlyList<string> names) => names is [ColumnSet.BareName] || names.All(ColumnSet.IsPlaceholder);

    /// <summary>The columns by name, if all that the source lacks or the call leaves out are optional.</summary>
    private int[]? WithoutOptional(ColumnChoice choice, IReadOnlyList<string> names, int[] byName, bool isListed)
    {
        bool IsTaken(int column) => isListed ? choice.Candidates.Contains(column) : !choice.IsExcluded(column);
        int[] columns = Array.ConvertAll(byName, column => column >= 0 && IsTaken(column) ? column : RowBatch.Absent);
        bool hasNeeded = names.Zip(columns).All(pair => pair.Second >= 0 || options.Optional.Contains(pair.First));
        bool listsOthers = isListed && choice.Candidates.Except(columns).Any();
        return options.Optional.Count > 0 && hasNeeded && !listsOthers ? columns : null;
    }

    /// <summary>By name; else by position, where one side has no names or the user has listed the columns; else not at all.</summary>
    private Shape LineUp(Sample sample, ColumnChoice choice, ShapeFinder finder, RowLayout expected, IReadOnlyList<string> names)
    {
        ColumnSet columns = sample.Columns;
        bool isText = expected.Kind == RowKind.Text, isListed = options.Property is not null && options.Expected?.Columns is not null;
        int[] byName = [.. names.Select(sample.Table.Find)];
        bool hasAll = Array.TrueForAll(byName, column => column >= 0 && !choice.IsExcluded(column));
        if (hasAll && !options.BindByPosition && columns.Origin != ColumnOrigin.Bare && (!isListed || Agrees(byName)))
        {
            return new(isText ? RowForm.Text : RowForm.Columns, byName, expected.Dimension);
        }

        if (WithoutOptional(choice, names, byName, isListed) is { } some)
        {
            return new(RowForm.Text, some, expected.Dimension);
        }

        bool isNameless = columns.Origin != ColumnOrigin.Named || AreMadeUp(names);
        bool isInOneCell = !isText && choice.Candidates.Exists(column => sample[column].IsPlainlyVector);
        if (isNameless || isInOneCell || options.BindByPosition || ((isListed || options.TakesOtherNames) && !hasAll))
        {
            Shape shape = finder.Find(expected.Kind, expected.Dimension);
            if (isText && options.As is null && (columns.Origin is ColumnOrigin.Bare or ColumnOrigin.Libsvm
                ? finder.Find(null, 0).Form != RowForm.Text
                : shape.Columns is [int only] && sample[only].IsPlainlyVector))
            {
                throw new SignFullException(ErrorId.ColumnMismatch, Fault.Argument, $"Text is expected, but the rows of {sample.Name} are vectors. Use a matrix or store made for vectors, or add -As Text.");
            }

            // A column that has an expected name must be in that name's place.
            bool isInPlace = isNameless || options.BindByPosition || shape.Columns.Index().All(item => Array.IndexOf(byName, item.Item) is var place && (place < 0 || place == item.Index));
            if (shape.Form is RowForm.Cell or RowForm.Pairs || (shape.Columns.Length == names.Count && isInPlace))
            {
                if (!isNameless && !isListed && shape.Form is RowForm.Text or RowForm.Columns)
                {
                    work.Warn($"The columns go by position: {ColumnSet.List(sample.NamesOf(shape.Columns))} of {sample.Name} with {ColumnSet.List(names)}. To choose them yourself, use {options.PropertyParameter}.");
                }

                return shape;
            }
        }

        string[] needed = [.. names.Except(options.Optional)];
        string[] missing = Array.FindAll(needed, name => sample.Table.Find(name) < 0);
        string problem = options.Property is null && missing.Length > 0 && !isNameless
            ? $"{sample.Name} lacks {ColumnSet.List(missing)}; it has {ColumnSet.List(columns.Names)}"
            : $"{sample.Name} gives {ColumnSet.List(sample.NamesOf(choice.Candidates))}";
        string remedy = options.Expected?.Columns is null ? $"Name the columns that all rows have with {options.PropertyParameter}."
            : hasAll ? $"Leave out {options.PropertyParameter}, or name just those columns."
            : options.ExpectedParameter is { } other ? $"List as many columns on each side, in matching order, with {options.PropertyParameter} and {other}."
            : columns.Origin == ColumnOrigin.Bare ? "A string is one column: give objects or hashtables that have those columns."
            : missing.Length > 0 && options.RemedyForLack is { } remedyFor ? remedyFor(missing[0])
            : $"Rename the columns, or list as many with {options.PropertyParameter}, in the matching order.";
        throw new SignFullException(ErrorId.ColumnMismatch, Fault.Argument,
            $"The columns cannot be lined up: {ColumnSet.List(needed)} are compared, but {problem}. {remedy}")
        { Target = sample.File };

        // -Property may also take in the words that vectors leave out.
        bool Agrees(int[] wanted) => !wanted.Except(choice.Candidates).Any() && choice.Candidates.Except(wanted).All(column => !isText && !sample[column].IsNumeric);
    }
}
