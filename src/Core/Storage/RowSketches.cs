using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Records;

namespace SignFull.Core.Storage;

/// <summary>What a store makes of a row's compared columns.</summary>
/// <param name="Code">The sketch of the whole row.</param>
/// <param name="Columns">As in <see cref="StoredRecord"/>, and so are the keys.</param>
internal readonly record struct RowSketches(bool IsBlank, ReadOnlyMemory<byte> Code, byte[] Columns, uint[] Keys)
{
    private const int Step = 256;

    /// <summary>Safe on any thread.</summary>
    public static RowSketches[] Of(StoreSettings settings, RowBatch batch, VectorBatch vectors, Work work)
    {
        (Sketcher sketcher, PairJudge judge) = (settings.Sketcher, settings.Judge);
        var compared = settings.Model?.Compared ?? [];
        int[] settling = [.. compared.Index().Where(column => column.Item.Settles).Select(column => column.Index)];
        var sketches = new RowSketches[batch.Count];
        for (int start = 0; start < batch.Count; start += Step)
        {
            work.Token.ThrowIfCancellationRequested();
            int count = Math.Min(Step, batch.Count - start);
            byte[] codes = new byte[count * sketcher.ByteCount];
            sketcher.Sketch(vectors, start, count, codes);
            for (int row = start; row < start + count; row++)
            {
                ReadOnlyMemory<byte> code = codes.AsMemory((row - start) * sketcher.ByteCount, sketcher.ByteCount);
                RowAtHand read = judge.Read(batch, row, new(vectors, row));
                sketches[row] = vectors.IsBlank(row)
                    ? new(true, code, [], [])
                    : new(false, code, judge.SketchColumns(read), KeysOf(read, settling));
            }
        }

        return sketches;
    }

    private static uint[] KeysOf(RowAtHand row, int[] columns) => columns.Length == 0 ? [] :
    [
        .. from column in columns
           let value = row.Fields!.Fields[column]
           where value is not null
           select (uint)(Mix.At((ulong)column + 1, value.Hash) >> 32),
    ];
}
