using System.Text;
using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Records;

/// <summary>What the user and the cmdlet say about the rows. Whatever is left out is found from the rows themselves.</summary>
internal sealed record ReadOptions
{
    /// <summary>Names or wildcard patterns of the columns to compare, in that order.</summary>
    public IReadOnlyList<string>? Property { get; init; }

    public IReadOnlyList<string>? ExcludeProperty { get; init; }

    public string? IdProperty { get; init; }

    /// <summary>The id column of a source that has it, unless <see cref="IdProperty"/> is given. A source may lack it.</summary>
    public string? UsualId { get; init; }

    public RowKind? As { get; init; }

    /// <summary>Each file is one row of text, whose id is its path.</summary>
    public bool AsDocument { get; init; }

    /// <summary>The sheet to read from a workbook: its name, or its number from 1. Other files ignore it.</summary>
    public string? Worksheet { get; init; }

    /// <summary>
    /// The sheet that a second input must have. Without it, <see cref="Worksheet"/> serves if it is there.
    /// </summary>
    public string? ReferenceWorksheet { get; init; }

    public int? Dimension { get; init; }

    public char? Delimiter { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>The name of the culture whose decimal mark numbers use, such as de-DE.</summary>
    public string? Culture { get; init; }

    public IReadOnlyList<string>? Header { get; init; }

    /// <summary>
    /// The line of a file, or the row of a sheet, that holds the header, from 1; 0 if
    /// there is none.
    /// </summary>
    public int? HeaderRow { get; init; }

    /// <summary>
    /// The path of the list that holds the rows of a JSON file, or "." if its outermost
    /// values are the rows.
    /// </summary>
    public string? JsonPath { get; init; }

    /// <summary>Stands in for empty cells, NaN and infinity in vectors.</summary>
    public double? MissingValue { get; init; }

    /// <summary>The layout of a matrix, store or other input. Batches then come in its column order.</summary>
    public RowLayout? Expected { get; init; }

    /// <summary>Columns of <see cref="Expected"/> that count for nothing, so a source may lack them.</summary>
    public IReadOnlyList<string> Optional { get; init; } = [];

    /// <summary>What to do about a source that lacks another of them, if the caller knows better than the reader.</summary>
    public Func<string, string>? RemedyForLack { get; init; }

    /// <summary>By a column's name, the names that a source which lacks it may have it under.</summary>
    public ILookup<string, string>? OtherNames { get; init; }

    /// <summary>Lines <see cref="Property"/> up with <see cref="Expected"/> in the order given, whatever the names.</summary>
    public bool BindByPosition { get; init; }

    /// <summary>As many columns under other names than <see cref="Expected"/> has go by position, with a warning.</summary>
    public bool TakesOtherNames { get; init; }

    /// <summary>Puts the names of a vector's columns in the order to read them in, where <see cref="Expected"/> has no names.</summary>
    public Func<string[], string[]>? Arrange { get; init; }

    /// <summary><see cref="Property"/> serves two inputs, so strings and arrays, which have no columns to choose, ignore it.</summary>
    public bool IsPropertyShared { get; init; }

    /// <summary>Columns that must exist, and are not compared unless <see cref="Property"/> names them.</summary>
    public IReadOnlyList<string> KeyColumns { get; init; } = [];

    /// <summary>
    /// Names that get a weight or a rule of their own. A path among them is compared
    /// apart from the rest of its column.
    /// </summary>
    public IReadOnlyList<string> SingledOut { get; init; } = [];

    /// <summary>What messages call <see cref="Property"/>, for a second input.</summary>
    public string PropertyParameter { get; init; } = "-Property";

    public string IdParameter { get; init; } = "-IdProperty";

    /// <summary>The parameter that chooses the columns of <see cref="Expected"/>, if the call has one.</summary>
    public string? ExpectedParameter { get; init; }

    /// <summary>The options were given for another input too, so this one may lack a column of <see cref="ExcludeProperty"/>.</summary>
    public bool IsSecondInput { get; init; }

    /// <summary>Off where ids do not matter, or where the caller checks them itself.</summary>
    public bool WarnOfRepeatedIds { get; init; } = true;

    /// <summary>The options for a reference, which shares those that it is not given of its own.</summary>
    public ReadOptions ForReference(IReadOnlyList<string>? property, string? idProperty, string? worksheet) => this with
    {
        Property = property ?? Property,
        PropertyParameter = property is null
            ? "-Property (or -ReferenceProperty, for other names in the reference)"
            : "-ReferenceProperty",
        IsPropertyShared = property is null,
        IdProperty = idProperty,
        IdParameter = "-ReferenceIdProperty",
        UsualId = IdProperty,
        ReferenceWorksheet = worksheet,
    };

    /// <summary>Refuses options that contradict each other or what is expected.</summary>
    public void Validate()
    {
        string? conflict =
            As == RowKind.Text && Dimension is not null ? "-Dimension is for vectors, and -As Text asks for text. Leave one out."
            : Expected is null ? null
            : (As ?? (Dimension is null ? Expected.Kind : RowKind.Vector)) != Expected.Kind
                ? $"{(As is null ? "-Dimension" : $"-As {As}")} contradicts the matrix, store or reference, which is for {(Expected.Kind == RowKind.Text ? "text" : "vectors")}. Leave it out."
            : Expected.Dimension > 0 && (Dimension ?? Expected.Dimension) != Expected.Dimension
                ? Invariant($"-Dimension {Dimension} contradicts the matrix, store or reference, whose dimension is {Expected.Dimension}. Leave it out.")
            : null;
        if (conflict is not null)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument, conflict);
        }

        if (Delimiter is '"' or '\r' or '\n' || !double.IsFinite(MissingValue ?? 0))
        {
            throw new SignFullException(ErrorId.ValueOutOfRange, Fault.Argument,
                double.IsFinite(MissingValue ?? 0) ? "-Delimiter cannot be a quote or a line break. Give the character between fields." : "-MissingValue must be a finite number, such as 0.");
        }
    }
}
