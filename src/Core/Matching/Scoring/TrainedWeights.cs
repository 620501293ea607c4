using System.Runtime.InteropServices;

namespace SignFull.Core.Matching.Scoring;

/// <summary>The networks that ship with the module. `./build.ps1 Train` makes them.</summary>
/// <param name="Column">One column's comparison to its evidence for and against.</param>
/// <param name="SketchedColumn">The same where one value is only a sketch.</param>
/// <param name="Prior">A file's traits to the odds of a pair before any column is read.</param>
/// <param name="Rivals">The rounds of <see cref="Scoring.Rivals"/> within one file.</param>
/// <param name="StoreRivals">Those of a batch that has met a store's records.</param>
internal sealed record TrainedWeights(
    Network Column,
    Network SketchedColumn,
    Network Prior,
    Network[] Rivals,
    Network[] JoinRivals,
    Network[] StoreRivals)
{
    public const int Rounds = 2;

    /// <summary>
    /// How many networks each shipped one averages. On a file unlike any it has seen, one alone is erratic.
    /// </summary>
    public const int Members = 3;

    private static readonly Lazy<TrainedWeights> Loaded = new(() =>
    {
        using Stream stream = typeof(TrainedWeights).Assembly.GetManifestResourceStream("Trained.weights")!;
        return Make((inputs, outputs) =>
        {
            float[] weights = new float[Members * Network.WeightCount(inputs, outputs)];
            stream.ReadExactly(MemoryMarshal.AsBytes(weights.AsSpan()));
            return new(inputs, outputs, weights);
        });
    });

    public static TrainedWeights Shipped => Loaded.Value;

    public static TrainedWeights Committee(TrainedWeights[] members)
    {
        var committees = new Queue<Network>(
            members[0].InOrder()
                .Select((_, at) => Network.Committee([.. members.Select(member => member.InOrder()[at])])));
        return Make((_, _) => committees.Dequeue());
    }

    public Network[] RivalsFor(PairGraph graph) =>
        graph.Habits.IsJoin ? JoinRivals : graph.StoredCount > 0 ? StoreRivals : Rivals;

    /// <summary>Each network's weights in turn, as little-endian floats.</summary>
    public void Write(Stream stream)
    {
        foreach (Network network in InOrder())
        {
            stream.Write(MemoryMarshal.AsBytes(network.Weights.AsSpan()));
        }
    }

    /// <param name="make">Gives a network of so many inputs and outputs. It is called in the order of the file.</param>
    private static TrainedWeights Make(Func<int, int, Network> make)
    {
        Network[] RoundsOf(int inputs) => [.. Enumerable.Range(0, Rounds).Select(_ => make(inputs, 1))];
        return new(
            make(ColumnInputs.Count, 2),
            make(ColumnInputs.Count, 2),
            make(FileHabits.InputCount, 1),
            RoundsOf(Scoring.Rivals.InputCount),
            RoundsOf(Scoring.Rivals.WideInputCount),
            RoundsOf(Scoring.Rivals.WideInputCount));
    }

    private Network[] InOrder() => [Column, SketchedColumn, Prior, .. Rivals, .. JoinRivals, .. StoreRivals];
}
