using System.IO.Hashing;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Saving;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Core.Partitioning;

/// <summary>The folder through which the tasks of one search talk: its settings, and one file for each part of each stage.</summary>
internal sealed class WorkFolder
{
    private readonly SearchRecord _record;
    private readonly ulong _stamp;

    private WorkFolder(string path, byte[] settings) =>
        (Root, _record, _stamp) = (path, SearchRecord.FromBytes(settings, Path.Combine(path, SearchRecord.FileName)), XxHash3.HashToUInt64(settings));

    public string Root { get; }

    /// <summary>
    /// A few letters that tell this search from others, even from one with the same settings. Links
    /// to the folder share them.
    /// </summary>
    public string Tag =>
        Invariant($"{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(FilePaths.Real(Root)), (long)_stamp) >> 24:x10}");

    public SearchSettings Settings => _record.Settings;

    public RowLayout Layout => _record.Layout;

    public bool IsSparse => _record.IsSparse;

    public int PartitionCount => Settings.PartitionCount!.Value;

    public bool ChoosesThreshold => Settings.Threshold is null && Layout.Kind == RowKind.Text;

    /// <summary>Format 1 chooses it from a sample of its own, and not from that of one machine.</summary>
    public bool SurveysRows => ChoosesThreshold && _record.Format == 1;

    public bool IsByFields => Settings.MatchBy == MatchMethod.Fields;

    /// <summary>
    /// Whether later rows stand for their repeats. By fields the keeper is picked once a group is settled.
    /// </summary>
    public bool FavorsLaterRows => !IsByFields && !Options.RanksRows && Settings.Keep == KeepRule.Last;

    public bool Merges => Settings.Return == ResultKind.Merged;

    /// <summary>The one from -Model.</summary>
    public MatchModel? GivenModel =>
        field ??= Settings.Model is { } bytes ? ModelFormat.Read(bytes, Root).For(isJoin: false) : null;

    public DedupOptions Options => field ??= Settings.ToOptions() with { Model = GivenModel };

    public FitOptions FitOptions => _record.ToFitOptions();

    public static WorkFolder Open(string path)
    {
        string file = Path.Combine(path, SearchRecord.FileName);
        try
        {
            return new(Path.TrimEndingDirectorySeparator(path), File.ReadAllBytes(file));
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new SignFullException(ErrorId.NotAWorkFolder, Fault.NotFound,
                $"There is no search in '{path}'. Begin one by naming its input files with -Path, to Invoke-DuplicateSearch or Initialize-DuplicateSearch.", e)
            { Target = path };
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw PartFile.ReadFailed(file, e);
        }
    }

    /// <summary>Begins a search in a new or empty folder, or opens the one that was begun there with the same settings.</summary>
    public static WorkFolder Begin(string path, SearchSettings settings, Work work)
    {
        string file = Path.Combine(path, SearchRecord.FileName);
        bool isUsed = HoldsAnything(path);
        if (!File.Exists(file))
        {
            if (isUsed)
            {
                throw new SignFullException(ErrorId.NotAWorkFolder, Fault.Exists, $"'{path}' holds other files. Give -WorkFolder a new or empty folder.") { Target = path };
            }

            byte[] bytes = SearchPlanner.Plan(settings, work).ToBytes();
            MakeFolder(path);
            AtomicFile.Write(file, stream => stream.Write(bytes));
        }

        WorkFolder folder = Open(path);
        settings = settings with { Path = [.. settings.Path.Select(input => input.SpelledAs(folder.Settings.Path))] };
        if (folder.Settings.Path.Zip(settings.Path).FirstOrDefault(pair => pair.First.Path == pair.Second.Path && pair.First != pair.Second).First is { } changed)
        {
            throw changed.Changed();
        }

        return folder._record.Difference(settings) is not { } name ? folder : throw new SignFullException(ErrorId.SettingsChanged, Fault.Argument,
            $"The search in '{path}' was begun with another -{name}. Give the settings in its {SearchRecord.FileName}, or use a new work folder.")
        { Target = name };
    }

    public static void MakeFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw new SignFullException(ErrorId.FileWriteFailed, Fault.Write, $"Cannot make the folder '{path}'. {FileErrors.Reason(e)} Check the path and your permissions.", e) { Target = path };
        }
    }

    /// <summary>The matrix whose signs propose pairs among rows with these features.</summary>
    public Matrix MatrixOf(FeatureMap features) =>
        Matrix.Gaussian(Matrix.DefaultProjectionCount, Settings.Seed, features);

    public void CheckModule()
    {
        // The stages still do to a search of format 1 just what the version that began it did.
        if (_record.Format > 1 && _record.Module != SearchRecord.CurrentModule)
        {
            throw new SignFullException(ErrorId.SettingsChanged, Fault.Operation,
                $"The search in '{Root}' was begun by SignFull {_record.Module}, and this is {SearchRecord.CurrentModule}. Finish it with that version, or use a new work folder.")
            { Target = Root };
        }
    }

    public int PartCount(Stage stage) => stage switch
    {
        Stage.Read or Stage.Write => Settings.Path.Count,
        Stage.Fit or Stage.Threshold or Stage.Group => 1,
        _ => PartitionCount,
    };

    /// <summary>Numbered, since inputs in different folders may share a name.</summary>
    public string ResultPath(int file)
    {
        string name = Path.GetFileName(Settings.Path[file].Path);
        name = Path.GetFileNameWithoutExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name);
        return Path.Combine(Root, "results", Invariant($"{file:D5}-{name}.csv"));
    }

    public PartFile? TryOpen(Stage stage, int part) => PartFile.TryOpen(PartPath(stage, part), new(_stamp, stage, part));

    public PartFile Open(Stage stage, int part = 0) => TryOpen(stage, part) ?? throw Incomplete(stage, [part]);

    public PartWriter Create(Stage stage, int part)
    {
        string path = PartPath(stage, part);
        MakeFolder(Path.GetDirectoryName(path)!);
        return new(path, new(_stamp, stage, part), PartitionCount);
    }

    /// <summary>One section of every part of a stage, each open for as long as it is current.</summary>
    public IEnumerable<BinaryReader> Sections(Stage stage, int section, Work work)
    {
        for (int part = 0; part < PartCount(stage); part++)
        {
            work.Progress($"Reading the output of {stage}", part, PartCount(stage));
            using PartFile file = Open(stage, part);
            yield return file.Section(section);
        }
    }

    public SignFullException Incomplete(Stage stage, IReadOnlyList<int> parts) => new(ErrorId.IncompleteInput, Fault.Operation,
        Invariant($"The {stage} stage in '{Root}' is not complete: it lacks part {string.Join(", ", parts.Take(10))}{(parts.Count > 10 ? ", ..." : "")} of {PartCount(stage)}. Run that stage first."))
    { Target = stage.ToString() };

    /// <summary>Removes what killed tasks were writing. A running task keeps its file locked.</summary>
    public void RemoveLeftovers()
    {
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = true, AttributesToSkip = FileAttributes.None };
        foreach (string path in Directory.GetFiles(Root, AtomicFile.TemporaryPattern, everywhere))
        {
            try
            {
                File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
                File.Delete(path);
            }
            catch (Exception e) when (e.IsFileFault())
            {
                // In use, or gone already.
            }
        }
    }

    private static bool HoldsAnything(string path)
    {
        try
        {
            return Directory.Exists(path) && Directory.GetFileSystemEntries(path).Except(Directory.GetFiles(path, AtomicFile.TemporaryPattern)).Any();
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw PartFile.ReadFailed(path, e);
        }
    }

    private string PartPath(Stage stage, int part) => Path.Combine(Root, "stages", stage.ToString(), Invariant($"{part:D5}.part"));
}
