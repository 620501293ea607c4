using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Matching.Saving;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning;

/// <summary>Settles from the first rows what all tasks must agree on, and meets a wrong column or weight before anything is queued.</summary>
internal static class SearchPlanner
{
    public const int MaxPartitions = 4096;

    private const int MinPartitions = 4;

    // Either comes to roughly a gigabyte in the task that holds it.
    private const double RowsPerPartition = 300_000;
    private const double BytesPerPartition = 400e6;

    private const double GzipRatio = 4;

    public static SearchRecord Plan(SearchSettings settings, Work work)
    {
        RowLayout? expected = settings.Matrix is null ? null : Matrix.FromBytes(settings.Matrix, "-Matrix").Features.Layout;
        RowBatch first = FirstBatch(settings, expected, work) ?? throw new SignFullException(ErrorId.NothingToCompare, Fault.Data, "The input files hold no rows. Check the path.");
        settings = settings.By(MatchMethods.For(first.Layout.Kind, settings.MatchBy)) with
        {
            PartitionCount = settings.PartitionCount ?? PartitionsFor(settings.Path, first),
        };
        var record = new SearchRecord(
            SearchRecord.CurrentFormat, SearchRecord.CurrentModule, first.Layout, first.IsSparse, settings);
        Check(record, first, work);
        return record;
    }

    private static void Check(SearchRecord record, RowBatch first, Work work)
    {
        SearchSettings settings = record.Settings;
        if (settings.Matrix is null)
        {
            new FeatureFitter(record.ToFitOptions(), work).Add(first);
        }

        if (settings.Threshold is { } threshold)
        {
            _ = RoutePlan.For(first.Layout.Kind, threshold, settings.Recall, first.Count);
        }

        var rows = new RowTable();
        rows.Add(first);
        if (settings.KeepBy is not null)
        {
            ValueOrder.Require(rows, settings.KeepBy, "-KeepBy");
        }

        foreach (string column in settings.MergeRule.Keys)
        {
            ValueOrder.Require(rows, column, "-MergeRule");
        }

        if (settings.MatchBy == MatchMethod.Cosine)
        {
            CosineMatrix.WarnOfKeys(rows, settings.ToOptions().Fields, work);
        }
        else if (settings.Model is null)
        {
            settings.ToOptions().Fields.Check(first.Layout);
        }
        else
        {
            _ = ColumnPairing.Of(ModelFormat.Read(settings.Model, "-Model")).Apply(first, isReference: false);
        }
    }

    private static RowBatch? FirstBatch(SearchSettings settings, RowLayout? expected, Work work)
    {
        // Bad rows are left for the Read stage to report.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(work.Token);
        var relay = new Relay(work) { PassesErrors = false };
        RowBatch? first = null;
        var reader = new RowReader(settings.ToReadOptions(expected) with { WarnOfRepeatedIds = false }, new Work(relay, stop.Token) { Threads = 1 }, batch =>
        {
            first = batch;
            stop.Cancel();
            stop.Token.ThrowIfCancellationRequested();
        });
        try
        {
            foreach (InputFile file in settings.Path)
            {
                reader.ReadFile(file.Path);
            }
        }
        catch (OperationCanceledException) when (first is not null)
        {
            return first;
        }

        return null;
    }

    private static int PartitionsFor(IReadOnlyList<InputFile> files, RowBatch first)
    {
        double bytes = files.Sum(file => file.Length * (file.Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? GzipRatio : 1));
        double rowBytes = Enumerable.Range(0, Math.Min(first.Count, 200))
            .Average(row => Enumerable.Range(0, first.SourceColumns.Count).Sum(column => first.ValueText(row, column).Length + 1.0));
        return (int)Math.Clamp(Math.Ceiling(Math.Max(bytes / rowBytes / RowsPerPartition, bytes / BytesPerPartition)), MinPartitions, MaxPartitions);
    }
}
