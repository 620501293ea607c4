using SignFull.Core.Matching;
using SignFull.Core.Matching.Thresholds;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Settles the threshold, and the routes that find pairs at it.</summary>
internal static class ThresholdStage
{
    public static void Run(StagePart part)
    {
        WorkFolder folder = part.Folder;
        double threshold = folder.Settings.Threshold ?? (folder.ChoosesThreshold ? Choose(part) : DedupOptions.DefaultVectorThreshold);
        part.Output[StagePart.FirstSection].WriteStruct(RoutePlan.For(folder.Layout.Kind, threshold, folder.Settings.Recall, FitStage.ReadRanges(folder).RowCount));
    }

    public static RoutePlan ReadPlan(WorkFolder folder)
    {
        using PartFile file = folder.Open(Stage.Threshold);
        return file.Section(StagePart.FirstSection).ReadStruct<RoutePlan>();
    }

    private static double Choose(StagePart part)
    {
        var best = new BestNeighbors(FitStage.ReadQueries(part.Folder).Contents.Count);
        foreach (BinaryReader survey in part.Folder.Sections(Stage.Sketch, SketchStage.Survey, part.Work))
        {
            best.Add(survey);
        }

        return ThresholdChooser.Choose(best.ToLists(), FitStage.ReadRanges(part.Folder).RowCount);
    }
}
