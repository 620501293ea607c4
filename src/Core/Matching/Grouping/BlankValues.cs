using SignFull.Core.Features.Text;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;

namespace SignFull.Core.Matching.Grouping;

/// <summary>Says of any cell of the input whether it holds nothing: no value, or a filler.</summary>
/// <param name="model">Knows each compared column's own fillers; null where rows are matched by cosine.</param>
internal sealed class BlankValues(MatchModel? model, FieldOptions options)
{
    private readonly ColumnCleaning _usual =
        new() { DropsKnown = true, Blanks = options.BlankValues.Select(value => Fillers.Key(value)).ToHashSet() };
    private readonly Dictionary<string, MatchColumn> _columns =
        (model?.Columns ?? []).ToDictionary(column => column.Name, StringComparer.OrdinalIgnoreCase);

    public MatchColumn? ColumnOf(string name) => _columns.GetValueOrDefault(name);

    public ColumnCleaning CleaningOf(string column) => ColumnOf(column)?.Cleaning ?? _usual;

    public bool IsBlank(string column, object? value) => CleaningOf(column).IsBlank(InvariantText.Of(value));

    /// <summary>Whether a person's name has only a letter for the given name, as "L." and "L. Wagner" do.</summary>
    public static bool IsInitial(MatchColumn? column, ReadOnlySpan<char> name) =>
        column?.Kind is ColumnKind.GivenName or ColumnKind.FullName
        && name.Trim() is [_] or [_, '.' or ' ', ..] or [_, .., ',', ' ', _] or [_, .., ',', ' ', _, '.']
        && !GramCutter.IsUnspaced(name.Trim()[0]);
}
