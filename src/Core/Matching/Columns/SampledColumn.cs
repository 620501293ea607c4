using System.Runtime.InteropServices;
using SignFull.Core.Features.Text.Cleaning;

namespace SignFull.Core.Matching.Columns;

/// <summary>One column of the sample, while its kind, fillers and use are being worked out.</summary>
internal sealed class SampledColumn
{
    private const int MaxExamples = 400;

    public SampledColumn(MatchColumn column, string[] cells)
    {
        (Column, Cells, Hints) = (column, cells, NameHints.Of(column.Name));
        Examples = [.. cells.Where(cell => !column.Cleaning.IsBlank(cell)).Take(MaxExamples)
            .Select(cell => cell.Trim())];
    }

    public MatchColumn Column { get; set; }

    public string[] Cells { get; }

    public Hint Hints { get; }

    /// <summary>Some of the cells that are not blank.</summary>
    public string[] Examples { get; }

    /// <summary>By row. Set by <see cref="Read"/>, as are the counts.</summary>
    public Field?[] Fields { get; private set; } = [];

    /// <summary>Rows by the hash of their value.</summary>
    public Dictionary<uint, int> Counts { get; } = [];

    public int Filled { get; private set; }

    public ColumnKind Kind => Column.Kind;

    /// <summary>The share of the values that are the first of their kind.</summary>
    public double Distinctness => Counts.Count / Math.Max(Filled, 1.0);

    /// <summary>The chance that two rows have the same value.</summary>
    public double Chance { get; private set; }

    public bool Has(Hint hint) => (Hints & hint) != 0;

    public double Share(Func<string, bool> test) => Examples.Count(test) / Math.Max(Examples.Length, 1.0);

    /// <summary>Reads the cells as the column now stands.</summary>
    public void Read()
    {
        // Equal cells share one field, which is most of the work saved in most columns.
        var known = new Dictionary<string, Field?>(StringComparer.Ordinal);
        Fields = new Field?[Cells.Length];
        Counts.Clear();
        Filled = 0;
        double pairs = 0;
        for (int row = 0; row < Cells.Length; row++)
        {
            ref Field? field = ref CollectionsMarshal.GetValueRefOrAddDefault(known, Cells[row], out bool isKnown);
            Fields[row] = field = isKnown ? field : Column.Read(Cells[row]);
            if (field is not null)
            {
                pairs += CollectionsMarshal.GetValueRefOrAddDefault(Counts, field.Hash, out _)++;
                Filled++;
            }
        }

        Chance = (pairs + 0.5) / ((Filled * (Filled - 1.0) / 2) + 8);
    }

    public void Clean(Func<ColumnCleaning, ColumnCleaning> change)
    {
        Column = Column with { Cleaning = change(Column.Cleaning) };
        Read();
    }
}
