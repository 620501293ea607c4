using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Partitioning.Stages;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Fields;

/// <summary>
/// What the Sketch stage adds under fields: which rows are sure repeats, their keys, and the signs
/// to finish the model from.
/// </summary>
internal sealed class FieldSketcher
{
    private readonly StagePart _part;
    private readonly MatchModel _draft;
    private readonly int[] _keyColumns;

    public FieldSketcher(StagePart part)
    {
        (_part, _draft) = (part, FitStage.ReadDraft(part.Folder));
        (Matrix, _keyColumns) = (part.Folder.MatrixOf(_draft.Features), _draft.KeyColumns);
    }

    public Matrix Matrix { get; }

    /// <returns>For each row a hash that is equal for sure repeats, or 0 if it is blank.</returns>
    public ulong[] Add(PackedRow[] rows, RowTable table, SketchedRows sketched)
    {
        int[] filled = [.. Enumerable.Range(0, rows.Length).Where(at => sketched.Contents[at] != 0)];
        var fields = new FieldRow[rows.Length];
        _part.Work.For(filled.Length, i =>
        {
            (RowBatch batch, int row) = table[filled[i]];
            fields[filled[i]] = _draft.Read(batch, row);
        });

        ulong[] contents = new ulong[rows.Length];
        foreach (int at in filled)
        {
            ulong vector = NeighborFinder.ContentOf(rows[at], sketched.Vectors.Of(at));
            ulong values = _draft.ContentOf(fields[at]);
            contents[at] = values == 0 ? RowSketch.OwnContent(rows[at].Row) : Mix.At(vector, values);
            WriteKeys(rows[at], fields[at], contents[at]);
        }

        if (_part.Folder.GivenModel is null)
        {
            NeighborFinder.WriteSigns(_part, SketchStage.FieldSigns, rows, sketched);
        }

        return contents;
    }

    private void WriteKeys(PackedRow row, FieldRow fields, ulong content)
    {
        foreach (int column in _keyColumns)
        {
            if (fields.Fields[column] is { } field)
            {
                ulong key = Mix.At(Mix.At(row.GroupKey, (ulong)column), field.Hash);
                _part.Output[SketchStage.Keys].WriteStruct(new KeyedRow(key, row.Row, content));
            }
        }
    }
}
