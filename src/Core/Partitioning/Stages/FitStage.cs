using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Saving;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Format1;
using SignFull.Core.Projections;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Merges the files' samples into the matrix and the draft model that a single pass would have
/// fitted, and numbers the rows.
/// </summary>
internal static class FitStage
{
    private const int Starts = StagePart.FirstSection;
    private const int Fitted = Starts + 1;
    private const int Queries = Starts + 2;
    private const int Draft = Starts + 3;

    public static void Run(StagePart part)
    {
        SearchSettings settings = part.Folder.Settings;
        var fitter = new FeatureFitter(part.Folder.FitOptions, part.Work);
        FeatureFitter? unweighted = part.Folder.IsByFields && settings.Model is null ? new(new(), part.Work) : null;
        var queries = new ThresholdSample();
        long count = 0;
        part.Output[Starts].Write(count);
        for (int index = 0; index < settings.Path.Count; index++)
        {
            part.Work.Progress("Merging samples", index, settings.Path.Count);
            using PartFile file = part.Folder.Open(Stage.Read, index);
            part.Output[Starts].Write(count += file.Section(ReadStage.Summary).ReadInt64());
            queries.Add(file.Section(ReadStage.Queries));
            if (settings.Matrix is null)
            {
                fitter.AddSample(file.Section(ReadStage.FitSample));
                unweighted?.AddSample(file.Section(ReadStage.FitSample));
            }
        }

        part.Output[Fitted].WriteSized(settings.Matrix ?? Matrix.Gaussian(SignCode.Bits, settings.Seed, fitter.Finish()).ToBytes());
        queries.Write(part.Output[Queries]);
        if (unweighted is not null)
        {
            MatchModel draft = ModelFitter.Draft(unweighted, count, part.Folder.Options.Fields, part.Work);
            part.Output[Draft].WriteSized(ModelFormat.Write(draft));
        }
    }

    public static RowRanges ReadRanges(WorkFolder folder) => Read(folder, Starts, section => new RowRanges([.. section.ReadAll(reader => reader.ReadInt64())], folder.PartitionCount));

    /// <summary>Under fields: the model as far as its columns and features, which is enough to sketch with.</summary>
    public static MatchModel ReadDraft(WorkFolder folder) =>
        folder.GivenModel ?? Read(folder, Draft, section => ModelFormat.Read(section.ReadSized(), folder.Root));

    /// <summary>That of matching by cosine. Under fields it serves only to choose the threshold.</summary>
    public static Matrix ReadMatrix(WorkFolder folder) => Read(folder, Fitted, section => Matrix.FromBytes(section.ReadSized(), folder.Root));

    public static ThresholdSample ReadQueries(WorkFolder folder) => Read(folder, Queries, new ThresholdSample().Add);

    private static T Read<T>(WorkFolder folder, int section, Func<BinaryReader, T> read)
    {
        using PartFile file = folder.Open(Stage.Fit);
        return read(file.Section(section));
    }
}
