using SignFull.Core.Common;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Partitioning.Fields;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Format1;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Sketches one range of rows for the judge and, if a threshold is to be chosen, for that.</summary>
internal sealed class SketchStage
{
    /// <summary>
    /// For each row that is not blank, a <see cref="RowSketch"/> keyed by its group, then its
    /// symbols if text is banded.
    /// </summary>
    public const int Sketches = StagePart.FirstSection;

    /// <summary>In format 1, the sampled rows' best neighbours in the range.</summary>
    public const int Survey = Sketches + 1;

    /// <summary>The <see cref="NamedRow"/>s.</summary>
    public const int Named = Sketches + 2;

    /// <summary>
    /// What <see cref="NeighborFinder"/> chooses the threshold from, and what it finishes the model from.
    /// </summary>
    public const int CosineSigns = Sketches + 3, FieldSigns = Sketches + 4;

    /// <summary>The <see cref="KeyedRow"/>s.</summary>
    public const int Keys = Sketches + 5;

    private const int BatchBytes = 1 << 17;

    // Dense rows are projected a few hundred at a time, so their batches must be larger.
    private const int VectorBatchBytes = 4 << 20;

    private readonly StagePart _part;
    private readonly Matrix _matrix;
    private readonly FieldSketcher? _fields;
    private readonly NeighborSurvey? _survey;
    private readonly HashSet<string> _named;
    private readonly byte[] _symbols;

    private SketchStage(StagePart part, RowRanges ranges)
    {
        WorkFolder folder = part.Folder;
        (_part, _matrix, _named) = (part, FitStage.ReadMatrix(folder), NamedRows.IdsOf(folder));
        _fields = folder.IsByFields ? new(part) : null;
        if (folder.SurveysRows)
        {
            _survey = new(_matrix.Features.Apply(PackedRow.Unpack(folder, FitStage.ReadQueries(folder).Contents)));
        }

        _symbols = new byte[SharedSearch.SymbolCount(folder, ranges)];
    }

    public static void Run(StagePart part)
    {
        RowRanges ranges = FitStage.ReadRanges(part.Folder);
        var stage = new SketchStage(part, ranges);
        int bytes = part.Folder.Layout.Kind == RowKind.Text ? BatchBytes : VectorBatchBytes;
        IEnumerable<List<PackedRow>> batches =
            ReadStage.RowsOf(part, ranges).ByWeight(row => row.Content.Length + 16, bytes);
        foreach (List<PackedRow>[] round in batches.Chunk(2 * part.Work.Threads))
        {
            stage.Sketch(round);
        }

        stage._survey?.Best.Write(part.Output[Survey]);
    }

    private static RowTable ToTable(List<PackedRow>[] round, Func<IEnumerable<byte[]>, RowBatch> unpack)
    {
        var table = new RowTable();
        Array.ForEach(round, rows => table.Add(unpack(rows.Select(row => row.Content))));
        return table;
    }

    private void Sketch(List<PackedRow>[] round)
    {
        (WorkFolder folder, _, _, Work work) = _part;
        RowTable table = ToTable(round, contents => PackedRow.Unpack(folder, contents));
        var quiet = new Work(token: work.Token) { Threads = work.Threads };
        var sketched = new SketchedRows(table, _fields?.Matrix ?? _matrix, [], withSymbols: _symbols.Length > 0, quiet);
        PackedRow[] all = [.. round.SelectMany(rows => rows)];
        if (_survey is not null)
        {
            work.For(round.Length, batch => _survey.Add(sketched.Vectors.OfBatch(batch)));
        }
        else if (folder.ChoosesThreshold)
        {
            SketchedRows byCosine = _fields is null ? sketched
                : new(ToTable(round, TextForm.AsRead(folder).Unpack), _matrix, [], withSymbols: false, quiet);
            NeighborFinder.WriteSigns(_part, CosineSigns, all, byCosine);
        }

        ulong[] contents = _fields?.Add(all, table, sketched)
            ?? [.. all.Select((row, at) => ContentByCosine(row, sketched.Contents[at]))];
        for (int at = 0; at < all.Length; at++)
        {
            Write(all[at], contents[at], sketched, at);
        }
    }

    // A row that an exception names must not be taken for a repeat of another.
    private ulong ContentByCosine(PackedRow row, UInt128 content) =>
        content != 0 && _part.Folder.Options.Exceptions!.Names(row.Id)
            ? RowSketch.OwnContent(row.Row)
            : (ulong)(content >> 64);

    private void Write(PackedRow row, ulong content, SketchedRows sketched, int at)
    {
        if (_named.Contains(row.Id))
        {
            new NamedRow(row.Row, row.Id, content).Write(_part.Output[Named]);
        }

        if (sketched.Contents[at] != 0)
        {
            BinaryWriter writer = _part.Output[Sketches];
            writer.WriteStruct(new RowSketch(row.Row, row.GroupKey, content, sketched.Codes[at]));
            sketched.Symbols?.CopyRow(at, _symbols);
            writer.Write(_symbols);
        }
    }
}
