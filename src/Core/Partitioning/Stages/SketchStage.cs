using SignFull.Core.Common;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Sketches one range of rows and, if a threshold is to be chosen, notes the sampled rows' best neighbours in it.</summary>
internal static class SketchStage
{
    /// <summary>For each row that is not blank, a <see cref="RowSketch"/> keyed by its group, then for text its symbols.</summary>
    public const int Sketches = StagePart.FirstSection;
    public const int Survey = Sketches + 1;

    private const int BatchBytes = 1 << 17;

    // Dense rows are projected a few hundred at a time, so their batches must be larger.
    private const int VectorBatchBytes = 4 << 20;

    public static void Run(StagePart part)
    {
        (WorkFolder folder, _, PartWriter output, Work work) = part;
        Matrix matrix = FitStage.ReadMatrix(folder);
        PairExceptions exceptions = folder.Settings.ToExceptions();
        NeighborSurvey? survey = folder.ChoosesThreshold ? new(matrix.Features.Apply(PackedRow.Unpack(folder, FitStage.ReadQueries(folder).Contents))) : null;
        bool isText = folder.Layout.Kind == RowKind.Text;
        byte[] symbols = new byte[BandSymbols.CountFor(folder.Layout.Kind)];
        IEnumerable<List<PackedRow>> batches = ReadStage.RowsOf(part, FitStage.ReadRanges(folder)).ByWeight(row => row.Content.Length + 16, isText ? BatchBytes : VectorBatchBytes);
        foreach (List<PackedRow>[] round in batches.Chunk(2 * work.Threads))
        {
            var table = new RowTable();
            Array.ForEach(round, rows => table.Add(PackedRow.Unpack(folder, rows.Select(row => row.Content))));
            var sketched = new SketchedRows(table, matrix, [], withSymbols: isText, new Work(token: work.Token) { Threads = work.Threads });
            if (survey is not null)
            {
                work.For(round.Length, batch => survey.Add(sketched.Vectors.OfBatch(batch), sketched.Contents.AsSpan(table.StartOf(batch))));
            }

            foreach ((int at, PackedRow row) in round.SelectMany(rows => rows).Index().Where(item => sketched.Contents[item.Index] != 0))
            {
                // A row that an exception names must not be taken for a repeat of another.
                ulong content = exceptions.Names(row.Id) ? Mix.At(0, (ulong)row.Row) : (ulong)(sketched.Contents[at] >> 64);
                BinaryWriter writer = output[Sketches];
                writer.WriteStruct(new RowSketch(row.Row, row.GroupKey, content, sketched.Codes[at]));
                if (isText)
                {
                    sketched.Symbols!.CopyRow(at, symbols);
                    writer.Write(symbols);
                }
            }
        }

        survey?.Best.Write(output[Survey]);
    }
}
