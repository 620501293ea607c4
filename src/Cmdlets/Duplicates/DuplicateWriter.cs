using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

internal enum ReturnKind
{
    Groups,
    Duplicates,
    All,
    Pairs,
    Unique,
    Merged,
}

/// <summary>Writes the rows or pairs that -Return asks for, building objects for those alone.</summary>
internal sealed class DuplicateWriter(RowTable rows, DuplicateRun run, Action<object> write, Work work)
{
    public const string RowType = "SignFull.DuplicateRow";

    private static readonly object Yes = true, No = false, One = 1.0, Zero = 0.0;

    private readonly RowObjectBuilder _builder = new(work, run.IsByFields ? [.. Groups.Columns, run.ProbabilityName] : Groups.Columns, RowType);

    /// <returns>How many there were.</returns>
    public long WritePairs(IEnumerable<Pair> pairs)
    {
        long count = 0;
        foreach (Pair pair in pairs)
        {
            write(new DuplicatePair(rows.Id(pair.Row), rows.Id(pair.EarlierRow), pair.Judgement));
            count++;
        }

        return count;
    }

    public void WriteRows(Groups groups, ReturnKind kind)
    {
        if (kind == ReturnKind.Groups)
        {
            WriteGroups(groups);
            return;
        }

        if (kind == ReturnKind.Merged)
        {
            WriteMerged(groups);
            return;
        }

        for (int row = 0; row < rows.Count; row++)
        {
            work.Progress("Writing rows", row, rows.Count);
            if (kind == ReturnKind.Unique && !groups.IsDuplicate(row))
            {
                (RowBatch batch, int at) = rows[row];
                write(_builder.Original(batch, at));
            }
            else if (kind == ReturnKind.All || (kind == ReturnKind.Duplicates && groups.IsDuplicate(row)))
            {
                WriteRow(groups, row);
            }
        }
    }

    private void WriteMerged(Groups groups)
    {
        IReadOnlyList<string> columns = rows.Batches[^1].InputColumns;
        var merger = new RecordMerger(rows, columns, run.Options, run.Fields?.Search.Model, work);
        var template = new ObjectTemplate([.. columns, RecordMerger.IdsName(columns)], ObjectTemplate.PlainType);
        foreach (int[] members in RecordMerger.Members(groups))
        {
            work.Progress("Writing rows", members[0], rows.Count);
            write(template.Create([.. merger.Merge(members).Select(RowObjects.ToShell), new IdList(Array.ConvertAll(members, rows.Id))]));
        }
    }

    private void WriteGroups(Groups groups)
    {
        int[] duplicates = groups.DuplicatesByKeeper();
        for (int i = 0; i < duplicates.Length; i++)
        {
            work.Progress("Writing rows", i, duplicates.Length);
            int keeper = groups.Keeper[duplicates[i]];
            if (i == 0 || keeper != groups.Keeper[duplicates[i - 1]])
            {
                if (keeper < 0)
                {
                    WriteOutside(groups.Outside[~keeper], like: duplicates[i]);
                }
                else
                {
                    WriteRow(groups, keeper);
                }
            }

            WriteRow(groups, duplicates[i]);
        }
    }

    private void WriteRow(Groups groups, int row)
    {
        (RowBatch batch, int at) = rows[row];
        string id = batch.Id(at);
        int keeper = groups.Keeper[row];
        write(run.Attach(keeper == row
            ? _builder.Build(batch, at, id, id, No, One, Zero, One)
            : _builder.Build(batch, at, id, keeper < 0 ? groups.Outside[~keeper].Id : rows.Id(keeper), Yes,
                groups.Similarity[row], groups.StandardError[row], groups.Probability?[row])));
    }

    // It gets the columns of one of its duplicates, because Export-Csv drops whatever its first object lacks.
    private void WriteOutside(OutsideKeeper keeper, int like)
    {
        (RowBatch batch, int at) = rows[like];
        PSObject item = _builder.Build(batch, at, keeper.Id, keeper.Id, No, One, Zero, One);
        foreach (PSPropertyInfo property in item.Properties)
        {
            if (!Groups.Columns.Contains(property.Name) && property.Name != run.ProbabilityName)
            {
                property.Value = property.Name.Equals(batch.IdColumn, StringComparison.OrdinalIgnoreCase) ? keeper.Id : null;
            }
        }

        for (int i = 0; i < keeper.Columns.Count; i++)
        {
            item.Properties.Add(new PSNoteProperty(Groups.OutputName(keeper.Columns[i], batch.SourceColumns.Concat(keeper.Columns)), keeper.Values[i]));
        }

        write(run.Attach(item));
    }
}
