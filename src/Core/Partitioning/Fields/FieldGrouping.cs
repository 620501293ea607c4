using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Partitioning.Stages;

namespace SignFull.Core.Partitioning.Fields;

/// <summary>
/// The Group stage by fields: one machine's <see cref="FieldRun"/> over the paired rows, from the
/// judged pairs on.
/// </summary>
internal sealed class FieldGrouping(StagePart part, PairedRows paired, WholeRows whole, DedupOptions options)
{
    private readonly HeldRows _compared = new(TextForm.Judged(part.Folder), paired.Numbers);

    public Groups Group(FieldJudge judge)
    {
        // Answered pairs are judged here, since nothing may have proposed them.
        Load(Array.ConvertAll(paired.Named, row => row.Row));
        var matrix = part.Folder.MatrixOf(judge.Model.Features);
        var sketched = new SketchedRows(_compared.Table, matrix, codes: [], Contents(), groupKeys: null);
        var pairs = paired.ReadPairs(ConfirmStage.Pairs);
        var search = new FieldSearch(_compared.Table, sketched, judge, pairs, options, part.Work);
        var run = new FieldRun(MatchInput.Of(whole.Table, _compared.Table), options, part.Work, search);

        // A keep rule reads the members of a group, and a member may not have been judged against its keeper.
        bool IsGrouped(int row) => run.Distinct.Repeats[row] > 0 || run.Linkage.HasCompany(row);
        Load([.. paired.Numbers.Where((_, row) => IsGrouped(run.Distinct.StandIn(row)))]);
        whole.Load();
        return new FieldDeduplicator(run, options, part.Work).Group();
    }

    private void Load(long[] numbers)
    {
        foreach (PackedRow row in ReadStage.RowsAt(part, numbers))
        {
            _compared.Load(row);
            whole.Want(row.Row, row.Id);
        }
    }

    private UInt128[] Contents()
    {
        UInt128[] contents = [.. Enumerable.Range(1, paired.Numbers.Length).Select(row => RowSketch.Widen((ulong)row))];
        foreach (Pair pair in paired.ReadPairs(ConfirmStage.Repeats))
        {
            contents[pair.Row] = contents[pair.EarlierRow];
        }

        foreach (NamedRow blank in paired.Named.Where(row => row.Content == 0))
        {
            contents[paired.PlaceOf(blank.Row)] = 0;
        }

        return contents;
    }
}
