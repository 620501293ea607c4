using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Records;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Matching;

namespace SignFull.Core.Tests.Storage;

/// <summary>Random histories of runs, updates, exceptions, removals and merges, held against a plain dictionary.</summary>
public class StoreHistoryTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EveryStepKeepsTheRules(int seed)
    {
        var random = new Random(seed);
        string[] families = [.. Enumerable.Range(0, 6).Select(_ => random.GetString("abcdefghijklmnopqrstuvwxyz", 50))];
        string Id() => $"id{random.Next(50)}";
        string Text() => random.Next(15) == 0 ? "" : string.Concat(families[random.Next(families.Length)]
            .Select(letter => random.Next(20) == 0 ? 'x' : letter));
        var texts = new Dictionary<string, string>();
        string[][] Batch()
        {
            string[][] rows = [.. Enumerable.Range(0, random.Next(1, 20)).Select(_ => Id())
                .Select(id => new[] { id, random.Next(3) == 0 ? texts.GetValueOrDefault(id, "") : Text() })];
            Array.ForEach(rows, row => texts[row[0]] = row[1]);
            return rows;
        }

        using var store = new TestStore();
        store.Run(Batch());
        int duplicatesSeen = 0;
        for (int step = 0; step < 25; step++)
        {
            var exceptions = new PairExceptions();
            if (step % 6 == 4)
            {
                string[] ids = [Id(), Id(), Id(), Id()];
                store.Remove(ids);
                Array.ForEach(ids, id => texts.Remove(id));
            }
            else if (step % 6 == 5)
            {
                using var other = new TestStore();
                other.Run(Batch());
                other.Read(source =>
                {
                    store.Change(target => new StoreMerger(target, source, new Work()).Merge(mayReplace: true));
                    return source;
                });
            }
            else
            {
                Enumerable.Range(0, 30).ToList().ForEach(_ => exceptions.Add(Id(), Id()));
                string[][] rows = Batch();
                string[] output = store.Run(rows, exceptions);
                byte[] bytes = File.ReadAllBytes(store.Path);
                Assert.Equal(output, store.Run(rows, exceptions));
                Assert.True(bytes.AsSpan().SequenceEqual(File.ReadAllBytes(store.Path)));
            }

            if (step % 12 == 11)
            {
                string[] before = store.Describe();
                store.Optimize();
                Assert.Equal(before, store.Describe());
            }

            Assert.Null(store.FindFault());
            duplicatesSeen += store.Read(read => CheckRules(read, texts, exceptions));
        }

        Assert.True(duplicatesSeen > 200, $"Only {duplicatesSeen} duplicates were checked.");
    }

    [Fact]
    public void RecordsAndSketchesStayInStepAcrossBlocks()
    {
        var random = new Random(5);
        string[][] rows = [.. Enumerable.Range(0, 2200)
            .Select(id => new[] { $"é{id}", random.GetString("abcdefghijklmnopqrstuvwxyz", 20) })];
        using var store = new TestStore();
        store.Run(rows[..1024]);
        store.Run(rows[1024..]);
        store.Remove(["é0", "é1023", "é1500"]);

        string[] found = store.Run([["a", rows[0][1]], ["b", rows[1024][1]], ["c", rows[2199][1]], ["é7", rows[1501][1]]]);
        Assert.Equal(["a", "é1024", "é2199", "é1501"], found[..4].Select(line => line.Split(' ')[0]));
        Assert.Equal(2200, store.Totals().Records);
    }

    [Fact]
    public void AThresholdThatRisesReleasesTheDuplicatesUnderIt()
    {
        using var file = new TestStore();
        file.Run([["a", "the quick brown fox jumps over"], ["b", "the quick brown fox jumps over"],
            ["c", "the quick brown fox jumps under"]]);
        Assert.Equal(2, file.Totals().Duplicates);
        file.Change(store => StoreCut.Choose(store, 0.99, rowCount: 500, new Work()));
        Assert.Equal([0, 0, 2], file.Read(store => Enumerable.Range(0, 3).Select(store.Records.KeeperOf).ToArray()));
    }

    private static int CheckRules(SketchStore store, Dictionary<string, string> texts, PairExceptions exceptions)
    {
        int[] indices = [.. store.Records.Indices()];
        StoredRecord[] records = Array.ConvertAll(indices, index => store.Records[index]);
        Assert.Equal(texts, records.ToDictionary(record => record.Id, record => record.Kept[0]));

        VectorBatch vectors =
            TestStore.Matrix.Features.Apply(RowBatch.FromText(["Text"], records.Select(record => record.Kept)));
        Assert.Equal(store.Settings.Sketcher.Sketch(vectors, new Work()),
            indices.SelectMany(index => store.Sketches[index].ToArray()));
        for (int index = 0; index < records.Length; index++)
        {
            if (records[index].Link is { } link)
            {
                double cosine = vectors.Cosine(index, vectors, Array.IndexOf(indices, link.Keeper));
                Assert.Equal(cosine, link.Judgement.Similarity, tolerance: 1e-6 + (6 * link.Judgement.StandardError));
            }

            Assert.DoesNotContain(Enumerable.Range(0, index), other =>
                store.Records.KeeperOf(indices[other]) == store.Records.KeeperOf(indices[index])
                && exceptions.Forbids(records[index].Id, records[other].Id));
        }

        return records.Count(record => record.Link is not null);
    }
}
