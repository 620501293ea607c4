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

/// <summary>Lists the rows or pairs that -Return asks for.</summary>
internal sealed class DuplicateWriter(RowTable rows, DuplicateRun run, IDuplicateOutput output, Work work)
{
    public const string RowType = "SignFull.DuplicateRow";

    private static readonly object Yes = true, No = false, One = 1.0, Zero = 0.0;

    public void WritePair(string id, string otherId, Judgement judgement) =>
        output.WritePair(new(id, otherId, judgement));

    /// <returns>How many there were.</returns>
    public long WritePairs(IEnumerable<Pair> pairs)
    {
        long count = 0;
        foreach (Pair pair in pairs)
        {
            WritePair(rows.Id(pair.Row), rows.Id(pair.EarlierRow), pair.Judgement);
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
                output.WriteOriginal(batch, at);
            }
            else if (kind == ReturnKind.All || (kind == ReturnKind.Duplicates && groups.IsDuplicate(row)))
            {
                WriteRow(groups, row);
            }
        }
    }

    private void WriteMerged(Groups groups)
    {
        var merger =
            new RecordMerger(rows, output.Columns, run.Options, run.Fields?.Search.Model ?? run.Options.Model, work);
        foreach (int[] members in RecordMerger.Members(groups))
        {
            work.Progress("Writing rows", members[0], rows.Count);
            (RowBatch batch, int at) = rows[members[0]];
            output.WriteMerged(batch, at, merger.Merge(members, ids => new IdList(ids)));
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
                    (RowBatch batch, int at) = rows[duplicates[i]];
                    OutsideKeeper outside = groups.Outside[~keeper];
                    output.WriteOutside(outside, batch, at, outside.Id, outside.Id, No, One, Zero, One);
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
        if (keeper == row)
        {
            output.WriteRow(batch, at, id, id, No, One, Zero, One);
            return;
        }

        string keeperId = keeper < 0 ? groups.Outside[~keeper].Id : rows.Id(keeper);
        output.WriteRow(
            batch, at, id, keeperId, Yes, groups.Similarity[row], groups.StandardError[row], groups.Probability?[row]);
    }
}
