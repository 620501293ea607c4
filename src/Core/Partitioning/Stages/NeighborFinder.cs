using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Thresholds;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Takes the <see cref="NeighborSample"/> that one machine would. It passes over all the signs, and keeps only
/// the sampled rows and those that the scan proposes for them. The sample of these few is that of the whole input.
/// </summary>
/// <param name="section">The Sketch stage's signs under these features.</param>
internal sealed class NeighborFinder(StagePart part, int section, TextForm form, FeatureMap features)
{
    /// <summary>How many more sketches each round holds.</summary>
    public int RoundRows { get; init; } = 1 << 18;

    /// <summary>Writes the signs of some rows, each with a hash of its vector and group.</summary>
    public static void WriteSigns(StagePart part, int section, PackedRow[] rows, SketchedRows sketched)
    {
        foreach (int at in Enumerable.Range(0, rows.Length).Where(at => sketched.Contents[at] != 0))
        {
            var content = ContentOf(rows[at], sketched.Vectors.Of(at));
            var sketch = new RowSketch(rows[at].Row, rows[at].GroupKey, content, sketched.Codes[at]);
            part.Output[section].WriteStruct(sketch);
        }
    }

    public static ulong ContentOf(PackedRow row, RowVector vector) =>
        (ulong)(SketchedRows.ContentOf(vector, row.GroupKey) >> 64);

    public double ChooseThreshold(long rowCount) => Take().Sample.ChooseThreshold(rowCount);

    public MatchModel Finish(MatchModel draft)
    {
        (NeighborSample sample, HeldRows rows, RowVectors vectors) = Take();
        var judge = new FieldJudge(draft, FieldJudge.DefaultProbability, MatchModel.ScanRadius);
        return ModelFitter.Finish(draft, sample.Neighborhoods(new(rows.Table, vectors, judge, part.Work)), part.Work);
    }

    private (NeighborSample Sample, HeldRows Rows, RowVectors Vectors) Take()
    {
        List<RowSketch> sampled = FindSample(), near = [];
        PackedRow[] sample = [.. RowsOf(sampled)];
        foreach (RowSketch[] round in Signs().Chunk(RoundRows))
        {
            IEnumerable<RowSketch> distinct = sampled.Concat(near).Concat(round).DistinctBy(sketch => sketch.Content);
            near = Narrow([.. distinct.OrderBy(sketch => sketch.Row)], sample);
        }

        var rows = new HeldRows(form, near, RowsOf(near));
        SketchedRows sketched = rows.With(near, part.Folder, features);
        return (NeighborSample.Take(sketched, firstQuery: null, part.Work), rows, sketched.Vectors);
    }

    private IEnumerable<PackedRow> RowsOf(List<RowSketch> sketches) =>
        ReadStage.RowsAt(part, [.. sketches.Select(sketch => sketch.Row)]);

    private IEnumerable<RowSketch> Signs() =>
        part.Folder.Sections(Stage.Sketch, section, part.Work)
            .SelectMany(signs => signs.ReadAll(RecordExtensions.ReadStruct<RowSketch>));

    // The first row with each of the least hashes, rising.
    private List<RowSketch> FindSample()
    {
        var least = new SortedList<ulong, RowSketch>();
        foreach (RowSketch sketch in Signs())
        {
            bool isFull = least.Count == ThresholdChooser.SampleSize;
            bool isLow = !isFull || sketch.Content < least.Keys[^1];
            if (isLow && least.TryAdd(sketch.Content, sketch) && isFull)
            {
                least.RemoveAt(least.Count - 1);
            }
        }

        return [.. least.Values.OrderBy(sketch => sketch.Row)];
    }

    // A repeat of a row that was dropped ties with it and comes later, so it is dropped too.
    private List<RowSketch> Narrow(List<RowSketch> sketches, PackedRow[] sample)
    {
        if (sketches.Count == sample.Length)
        {
            return sketches;
        }

        HashSet<long> numbers = [.. sample.Select(row => row.Row)];
        int[] all = [.. Enumerable.Range(0, sketches.Count)];
        int[] queries = Array.FindAll(all, at => numbers.Contains(sketches[at].Row));
        SketchedRows sampled = new HeldRows(form, sketches, sample).With(sketches, part.Folder, features);
        RowScan scan = NeighborSample.ScanOf(sampled, all, part.Work);
        IEnumerable<int> proposed = scan.Run(queries, "Sampling neighbours", part.Work)
            .SelectMany(batch => batch).SelectMany(found => found.Proposed);
        return [.. proposed.Union(queries).Order().Select(at => sketches[at])];
    }
}
