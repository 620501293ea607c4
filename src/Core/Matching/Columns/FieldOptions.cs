using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Matching.Columns;

/// <summary>What the user says about the columns. Names are in any case.</summary>
internal sealed record FieldOptions
{
    /// <summary>What -Property lists. A column whose very name is there is compared, whatever it looks like.</summary>
    public IReadOnlyList<string> Named { get; init; } = [];

    public IReadOnlyList<string> BlankValues { get; init; } = [];

    public IReadOnlyList<string> MatchOn { get; init; } = [];

    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    /// <summary>For a join: a name stands for the pair that it is in.</summary>
    public FieldOptions Over(ColumnPairing pairing)
    {
        string PairOf(string name) =>
            pairing.Pairs.FirstOrDefault(
                pair => Lists(pair.First, name.Trim()) || Lists(pair.Reference, name.Trim()))?.Name ?? name;
        return this with
        {
            Named = [.. Named.Select(PairOf), .. pairing.SharedKeys],
            MatchOn = [.. MatchOn.Select(PairOf)],
            Weights = Weights?.DistinctBy(weight => PairOf(weight.Key))
                .ToDictionary(weight => PairOf(weight.Key), weight => weight.Value),
        };
    }

    /// <summary>What matching by cosine fits its matrix with.</summary>
    public FitOptions ForCosine(RowLayout layout) =>
        new() { Weights = Weights, Cleaning = TextCleaning.WithBlanks(BlankValues, layout.Columns?.Count ?? 0) };

    /// <summary>Refuses a name that is not among the columns.</summary>
    public void Check(RowLayout layout)
    {
        _ = ColumnWeights.Bind(Weights, layout);
        if (MatchOn.FirstOrDefault(name => !Lists(layout.Columns!, name.Trim())) is { } missing)
        {
            throw new SignFullException(ErrorId.ColumnNotFound, Fault.Argument,
                $"-MatchOn names '{missing}', which is not a compared column. "
                + $"Use one of {ColumnSet.List(layout.Columns!, 20)}, or add it to -Property.")
            { Target = missing };
        }
    }

    public bool Settles(string column) => Lists(MatchOn, column);

    public bool Insists(string column) => Lists(Named, column) || Settles(column) || Lists(Weights?.Keys ?? [], column);

    public double WeightOf(string column) =>
        Weights?.Where(weight => Lists([weight.Key], column)).Select(weight => (double?)weight.Value)
            .FirstOrDefault() ?? 1;

    private static bool Lists(IEnumerable<string> names, string column) =>
        names.Any(name => name.Trim().Equals(column, StringComparison.OrdinalIgnoreCase));
}
