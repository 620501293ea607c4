using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Search.Clusters;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>
/// Finds each query's best stored rows by their estimates, on all threads. Hits come best first and ties by index.
/// They do not depend on the threads, the instruction set, or how the queries are batched.
/// </summary>
internal sealed class SketchSearch(SketchSet stored, Estimator estimator, SearchOptions options)
{
    /// <summary>So many queries make reading a block cheap beside scanning it, and their tables still fit the cache.</summary>
    private const int TableQueries = 128;

    /// <summary>Turning a block into bit planes costs as much as sieving it about a hundred times.</summary>
    private const int SieveQueries = 1024;

    /// <summary>Where every pair is scored, sharing a block gains little and a query may hold large tables.</summary>
    private const int ScoredQueries = 32;

    private const int BlocksAReport = 32;

    private LiveRows? _live;
    private CellLayout? _cells;
    private Lazy<SquaresRange>? _squares;
    private (long Version, SketchClusters Rows, ClusterSearch Search)? _clusters;

    public InstructionSet Instructions { get; init; } = InstructionSets.Best;

    private Matrix Matrix => stored.Sketcher.Matrix;

    private int Top => options.Top ?? int.MaxValue;

    private bool MayDropEarly =>
        options.Recall is < 1 && stored.Sketcher.Coding.IsSign && Matrix.Model is null && Matrix.ProjectionCount >= StrongSigns.MinProjections;

    /// <summary>Levels have no tables. Trained signs do, and those are quicker where every row must be read.</summary>
    private bool GoesByCluster => Matrix.Model is { } model
        && (model.Levels is not null || (options.Recall is < 1 && stored.Count >= ClusterSearch.MinRows));

    /// <summary>Searches with rows. A blank row gets no hits.</summary>
    public Hit[][] Search(VectorBatch queries, int start, int count, Work work) =>
        ProjectedQueries.Search(Matrix, queries, start, count, work, run => Search(run.Count, i => run.At(i, estimator), work));

    /// <summary>Searches with sketches in the estimator's query coding. An empty code is a blank row.</summary>
    public Hit[][] Search(IReadOnlyList<byte[]> codes, Work work) =>
        Search(codes.Count, i => codes[i].Length == 0 ? null : new Query(estimator.ForQuery(codes[i])), work);

    /// <param name="queryAt">Makes a query, or null for one that gets no hits. It is called on any thread, maybe more than once.</param>
    public Hit[][] Search(int count, Func<int, Query?> queryAt, Work work) =>
        count == 0 ? [] : GoesByCluster ? SearchClusters(count, queryAt, work) : Scan(count, queryAt, work);

    private Hit[][] SearchClusters(int count, Func<int, Query?> queryAt, Work work)
    {
        if (_clusters?.Version != stored.Version)
        {
            var built = SketchClusters.Of(stored, work);
            _clusters = (stored.Version, built, new ClusterSearch(built));
        }

        (_, SketchClusters rows, ClusterSearch search) = _clusters!.Value;
        return search.Search(
            count, i => queryAt(i) is { } query ? rows.AsQuery(query.Scorer, query.Floor) : null, options, work);
    }

    private Hit[][] Scan(int count, Func<int, Query?> queryAt, Work work)
    {
        (int k, int bits, int byteCount) =
            (Matrix.ProjectionCount, stored.Sketcher.Coding.Bits, stored.Sketcher.ByteCount);
        var kernel = ScanKernel.For(Instructions, k * bits, bits);
        CellLayout? cells = bits <= kernel.TableBits
            ? _cells ??= new CellLayout(k, bits, byteCount, kernel.TableBits)
            : null;
        TableLayout layout = cells?.Tables ?? new TableLayout(k, byteCount, kernel.TableBits);
        if (_live?.Version != stored.Version)
        {
            (_live, _squares) = (new LiveRows(stored, Top), new(() => LevelSquares.RangeOf(stored)));
        }

        LiveRows live = _live!;
        (int chunk, int ranges) = Divide(count, work.Threads, hasTables: cells is not null);
        int tasks = (count + chunk - 1) / chunk * ranges;
        var found = new Hit[ranges * count][];
        long blocksDone = 0;
        work.For(tasks, () => new BlockScanner(stored, kernel, layout, cells, work), (task, scanner) =>
        {
            int first = task / ranges * chunk, range = task % ranges;
            var scans = new QueryScan?[Math.Min(chunk, count - first)];
            for (int i = 0; i < scans.Length; i++)
            {
                scans[i] = queryAt(first + i) is { } query ? Start(query, cells) : null;
            }

            QueryScan[] active = Array.FindAll(scans, scan => scan is not null)!;

            // A lone query is through a block too soon to keep accounts after each.
            int stride = ((BlocksAReport - 1) / scans.Length) + 1;
            (int start, int end) = (stored.BlockCount * range / ranges, stored.BlockCount * (range + 1) / ranges);
            for (int done = 0, blocks; done < end - start; done += blocks)
            {
                blocks = Math.Min(stride, end - start - done);
                work.Progress("Searching", Interlocked.Add(ref blocksDone, blocks), (long)tasks / ranges * stored.BlockCount);
                live.Charge(scanner.Scan(start + done, blocks, live, active), work);
            }

            for (int i = 0; i < scans.Length; i++)
            {
                found[((first + i) * ranges) + range] = scans[i]?.Finish() ?? [];
            }
        });
        return ranges == 1 ? found : [.. found.Chunk(ranges).Select(Merge)];
    }

    private QueryScan Start(Query query, CellLayout? cells) => query.Scorer switch
    {
        _ when MayDropEarly => new SignScan(query, options, mayDropEarly: true),
        RowLikelihoodScorer costly when cells is not null => new DeferredScan(query, costly, options, cells, _squares!),
        { Signs: not null } or TrainedScorer => new SignScan(query, options, mayDropEarly: false),
        _ => new CellScan(query, options, cells, _squares!),
    };

    private Hit[] Merge(Hit[][] parts)
    {
        var hits = new HitList(Top, options.Floor);
        Array.ForEach(parts, hits.Offer);
        return hits.BestFirst();
    }

    /// <summary>How many queries go through the blocks together, and into how many ranges the blocks are cut when queries are too few to keep the threads busy.</summary>
    private (int Chunk, int Ranges) Divide(int count, int threads, bool hasTables)
    {
        const int Group = ScanKernel.QueryGroup;
        int most = !hasTables ? ScoredQueries : MayDropEarly ? SieveQueries : TableQueries;
        most = Math.Max(most / ((Matrix.ProjectionCount + 2047) / 2048), Group);
        int rounds = ((count - 1) / (most * threads)) + 1;
        int chunk = (((count - 1) / (rounds * threads * Group)) + 1) * Group;

        // What the sieve drops depends on the top so far, so a query must then meet the blocks in one order.
        int chunks = ((count - 1) / chunk) + 1;
        return (chunk, MayDropEarly && options.Top is not null ? 1 : Math.Clamp(threads / chunks, 1, Math.Max(stored.BlockCount / 8, 1)));
    }
}
