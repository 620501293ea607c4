using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Joining;

namespace SignFull.Core.Matching.Columns;

/// <summary>What a model knows of one column.</summary>
internal sealed record MatchColumn(string Name, ColumnKind Kind, ColumnCleaning Cleaning)
{
    // In a short list every row may have a postcode of its own.
    private readonly bool _isPostcode = NameHints.Of(Name).HasFlag(Hint.Postcode);

    public bool NamesHardware { get; } = NameHints.Of(Name).HasFlag(Hint.Hardware);

    public bool IsCompared => !Cleaning.IsIgnored;

    /// <summary>Why it is ignored, or compared against appearances; else empty.</summary>
    public string Reason { get; init; } = "";

    /// <summary>The factor from -Weight.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Whether equal values settle a match, as -MatchOn asks.</summary>
    public bool Settles { get; init; }

    /// <summary>In a join, the columns of each input that make it.</summary>
    public ColumnPair? Sources { get; init; }

    public bool IsDayFirst { get; init; }

    /// <summary>What an equal value says on average: minus log2 of the chance that two rows have one.</summary>
    public float Bits { get; init; }

    public float MeanWords { get; init; }

    /// <summary>The share of rows that have a value.</summary>
    public float Fill { get; init; }

    /// <summary>The fillers that the sample held, for people to read. Stores leave them out.</summary>
    public IReadOnlyList<string> Fillers { get; init; } = [];

    /// <summary>Whether a value belongs to one thing, as an e-mail address or a serial number does.</summary>
    /// <param name="maxBits">What a value of one row says.</param>
    public bool Identifies(float maxBits) =>
        Kind is ColumnKind.Email or ColumnKind.Code && Bits >= maxBits - 3 && !_isPostcode;

    /// <summary>Whether it is such a code, of one word, as a tax number is.</summary>
    public bool IsPersonalNumber(float maxBits) => Kind == ColumnKind.Code && MeanWords < 1.5 && Identifies(maxBits);

    public Field? Read(ReadOnlySpan<char> cell) => FieldReader.Read(Cleaning.Apply(cell), Kind, IsDayFirst);

    public MatchColumn Ignored(string reason) =>
        this with { Cleaning = Cleaning with { IsIgnored = true }, Reason = reason };
}
