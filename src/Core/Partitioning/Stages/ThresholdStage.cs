using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Saving;
using SignFull.Core.Matching.Thresholds;
using SignFull.Core.Partitioning.Fields;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Format1;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Settles the threshold and the model, and the routes that find pairs for the judge.</summary>
internal static class ThresholdStage
{
    private const int Plan = StagePart.FirstSection;
    private const int Named = Plan + 1;
    private const int Alone = Plan + 2;

    // Under fields, where the plan's own threshold is the radius of the search.
    private const int Cosine = Plan + 3;
    private const int Model = Plan + 4;

    public static void Run(StagePart part)
    {
        (WorkFolder folder, _, PartWriter output, Work work) = part;
        RowRanges ranges = FitStage.ReadRanges(folder);
        double threshold = folder.Settings.Threshold
            ?? (folder.ChoosesThreshold ? Choose(part, ranges.RowCount) : DedupOptions.DefaultVectorThreshold);
        double radius = threshold;
        if (folder.IsByFields)
        {
            MatchModel model = folder.GivenModel ?? Finish(part, FitStage.ReadDraft(folder));
            output[Cosine].Write(threshold);
            output[Model].WriteSized(ModelFormat.Write(model));
            radius = SharedSearch.Serves(folder, ranges) ? model.RadiusFor(ranges.RowCount) : model.Radius;
        }

        output[Plan].WriteStruct(SharedSearch.Serves(folder, ranges)
            ? new RoutePlan(radius, RowKind.Text, Width: 0, RouteCount: 0, MaxDistance: 0)
            : RoutePlan.For(folder.Layout.Kind, radius, folder.Settings.Recall, ranges.RowCount));

        var namedSections = folder.Sections(Stage.Sketch, SketchStage.Named, work);
        NamedRow[] named = [.. namedSections.SelectMany(rows => rows.ReadAll(NamedRow.Read))];
        Array.ForEach(named, row => row.Write(output[Named]));
        foreach (long row in NamedRows.StandingAlone(folder, named, work))
        {
            output[Alone].Write(row);
        }
    }

    public static RoutePlan ReadPlan(WorkFolder folder) => Read(folder, Plan, RecordExtensions.ReadStruct<RoutePlan>);

    /// <summary>The one that is told, which under fields decides nothing.</summary>
    public static double ReadThreshold(WorkFolder folder) =>
        folder.IsByFields ? Read(folder, Cosine, section => section.ReadDouble()) : ReadPlan(folder).Threshold;

    public static MatchModel ReadModel(WorkFolder folder) =>
        Read(folder, Model, section => ModelFormat.Read(section.ReadSized(), folder.Root));

    public static PairJudge ReadJudge(WorkFolder folder) => folder.IsByFields
        ? new FieldJudge(ReadModel(folder), folder.Settings.MinimumProbability, ReadPlan(folder).Threshold)
        : new CosineJudge(ReadPlan(folder).Threshold);

    /// <summary>Rising.</summary>
    public static NamedRow[] ReadNamed(WorkFolder folder) =>
        Read(folder, Named, section => section.ReadAll(NamedRow.Read).ToArray());

    /// <inheritdoc cref="NamedRows.StandingAlone"/>
    public static HashSet<long> ReadAlone(WorkFolder folder) =>
        Read(folder, Alone, section => section.ReadAll(reader => reader.ReadInt64()).ToHashSet());

    private static T Read<T>(WorkFolder folder, int section, Func<BinaryReader, T> read)
    {
        using PartFile file = folder.Open(Stage.Threshold);
        return read(file.Section(section));
    }

    private static MatchModel Finish(StagePart part, MatchModel draft) =>
        new NeighborFinder(part, SketchStage.FieldSigns, TextForm.Judged(part.Folder), draft.Features).Finish(draft);

    private static double Choose(StagePart part, long rowCount)
    {
        if (!part.Folder.SurveysRows)
        {
            FeatureMap features = FitStage.ReadMatrix(part.Folder).Features;
            return new NeighborFinder(part, SketchStage.CosineSigns, TextForm.AsRead(part.Folder), features)
                .ChooseThreshold(rowCount);
        }

        var best = new BestNeighbors(FitStage.ReadQueries(part.Folder).Contents.Count);
        foreach (BinaryReader survey in part.Folder.Sections(Stage.Sketch, SketchStage.Survey, part.Work))
        {
            best.Add(survey);
        }

        return ThresholdChooser.Choose(best.ToLists(), rowCount);
    }
}
