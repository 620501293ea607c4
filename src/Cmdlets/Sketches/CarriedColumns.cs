using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>The columns that ride along on each sketch: its label, those that -KeepProperty names, and its file.</summary>
internal sealed class CarriedColumns(string? labelProperty, string[] keepProperty, Work work)
{
    public const string Label = nameof(Label);

    private readonly HashSet<string> _warnings = [];
    private readonly List<(string Name, int Column)> _columns = [];

    /// <summary>Finds the columns in a batch, whose order may not be the last batch's.</summary>
    public void Bind(RowBatch batch)
    {
        _columns.Clear();

        // Text in a column that happens to be called Label is data, and sketches keep no text unasked.
        int label = labelProperty is not null || batch.Layout.Kind == RowKind.Vector ? batch.IndexOfColumn(labelProperty ?? Label) : -1;
        if (label >= 0)
        {
            _columns.Add((Label, label));
            if (labelProperty is null && batch.Layout.Columns?.Contains(Label, StringComparer.OrdinalIgnoreCase) == true)
            {
                WarnOnce($"The column '{batch.NameOf(label)}' is sketched as part of the vector. "
                    + "If it is a class label, name it with -LabelProperty.");
            }
        }

        foreach (string pattern in keepProperty)
        {
            foreach (int column in Matching(batch, pattern))
            {
                Keep(batch, column);
            }
        }
    }

    public object Attach(Sketch sketch, RowBatch batch, int row)
    {
        if (_columns.Count == 0 && !batch.IsOneOfSeveralFiles)
        {
            return sketch;
        }

        var item = new PSObject(sketch);
        foreach ((string name, int column) in _columns)
        {
            item.Properties.Add(new PSNoteProperty(name, RowObjects.ToShell(batch.Value(row, column))), preValidated: true);
        }

        if (batch.IsOneOfSeveralFiles)
        {
            item.Properties.Add(new PSNoteProperty(ColumnSet.FreeName(RowObjects.SourceFile, IsTaken), batch.File), preValidated: true);
        }

        return item;
    }

    /// <summary>The source columns that one value of -KeepProperty names.</summary>
    public static int[] Matching(RowBatch batch, string pattern)
    {
        var wildcard = new WildcardPattern(pattern, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);
        int[] columns = batch.IndexOfColumn(pattern) is >= 0 and int exact ? [exact]
            : [.. Enumerable.Range(0, batch.SourceColumns.Count).Where(column => wildcard.IsMatch(batch.SourceColumns[column]))];
        if (columns.Length == 0 && pattern.Contains('.'))
        {
            columns = [.. batch.Paths().Where(column => wildcard.IsMatch(batch.NameOf(column)))];
        }

        return columns.Length > 0 ? columns : throw new SignFullException(ErrorId.ColumnNotFound, Fault.NotFound,
            $"-KeepProperty names '{pattern}', but there is no such column. Choose from: {ColumnSet.List(batch.SourceColumns, 30)}.")
        { Target = pattern };
    }

    private void Keep(RowBatch batch, int column)
    {
        string name = batch.NameOf(column);
        bool IsCalled(string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
        if ((name == batch.IdColumn && IsCalled(nameof(Sketch.Id))) || _columns.Exists(kept => kept.Column == column && (kept.Name != Label || IsCalled(Label))))
        {
            return;
        }

        string free = IsTaken(name) ? ColumnSet.FreeName("Input" + name, IsTaken) : name;
        if (free != name)
        {
            WarnOnce($"A sketch has a property '{name}' of its own, so that column is kept as '{free}'.");
        }

        _columns.Add((free, column));
    }

    private bool IsTaken(string name) => SketchReader.IsOwnProperty(name) || _columns.Exists(kept => kept.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void WarnOnce(string message)
    {
        if (_warnings.Add(message))
        {
            work.Warn(message);
        }
    }
}
