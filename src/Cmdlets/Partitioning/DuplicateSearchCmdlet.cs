using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Saving;
using SignFull.Core.Partitioning;
using SignFull.Core.Records;
using Folder = SignFull.Core.Partitioning.WorkFolder;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that can begin a search in a work folder.</summary>
public abstract class DuplicateSearchCmdlet : GroupingCmdlet
{
    private readonly List<string> _piped = [];

    private protected DuplicateSearchCmdlet()
    {
    }

    [Parameter(Mandatory = true)]
    [ValidateNotNullOrEmpty]
    public string WorkFolder { get; set; } = "";

    [Parameter]
    [ValidateRange(1, SearchPlanner.MaxPartitions)]
    public int PartitionCount { get; set; }

    [Parameter]
    [ValidateSet(nameof(ResultKind.All), nameof(ResultKind.Groups), nameof(ResultKind.Duplicates),
        nameof(ResultKind.Unique), nameof(ResultKind.Merged))]
    public string Return { get; set; } = nameof(ResultKind.All);

    private protected sealed override bool ReadsInputFiles => false;

    private protected sealed override bool TakeObject(PSObject item)
    {
        if (item.BaseObject is not FileSystemInfo entry)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                "Tasks read their rows from files, so rows cannot be piped in. Name the files with -Path, or pipe them from Get-ChildItem.")
            { Target = item };
        }

        _piped.AddRange(entry is FileInfo ? [entry.FullName] : []);
        return true;
    }

    private protected sealed override void OnRows(RowBatch batch)
    {
    }

    /// <summary>The search that the parameters describe or, with no input named, the one that the folder holds.</summary>
    private protected Folder OpenFolder(string path)
    {
        if (HasInput)
        {
            return Folder.Begin(path, Settings(), Work);
        }

        return typeof(DuplicateSearchCmdlet).GetProperties().FirstOrDefault(setting => setting.Name != nameof(WorkFolder) && IsBound(setting.Name)) is not { } given
            ? Folder.Open(path)
            : throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                $"Without -Path the search goes on with its saved settings, and -{given.Name} would be ignored. Leave it out, or give -Path and all the settings.");
    }

    private SearchSettings Settings()
    {
        FitOptions fit = ParseFit();
        ResultKind returning = Enum.Parse<ResultKind>(Return, ignoreCase: true);
        DedupOptions match = WithKeeping(MatchOptions(), merges: returning == ResultKind.Merged);
        ReadOptions rows = RowOptions;
        if (Matrix is not null && BlankValue.Length > 0)
        {
            throw FitArguments.FixedByMatrix(nameof(BlankValue));
        }

        return new SearchSettings
        {
            Path = [.. InputFiles.Concat(_piped).Distinct(FilePaths.Comparer).Select(InputFile.Of)],
            Property = rows.Property,
            ExcludeProperty = rows.ExcludeProperty,
            IdProperty = rows.IdProperty,
            As = rows.As,
            AsDocument = rows.AsDocument,
            Worksheet = rows.Worksheet,
            Dimension = rows.Dimension,
            Delimiter = rows.Delimiter,
            Encoding = rows.Encoding?.CodePage,
            Culture = rows.Culture,
            Header = rows.Header,
            HeaderRow = rows.HeaderRow,
            JsonPath = rows.JsonPath,
            MissingValue = rows.MissingValue,
            Threshold = GivenThreshold,
            MatchBy = Asked,
            MinimumProbability = match.MinimumProbability,
            BlankValue = BlankValue,
            MatchOn = MatchOn,
            Recall = Check.Probability(nameof(Recall), Recall),
            Keep = Keep is null ? null : Enum.Parse<KeepRule>(Keep, ignoreCase: true),
            KeepBy = KeepBy?.Trim(),
            KeepLeast = KeepLeast,
            Return = returning,
            MergeRule = match.MergeRules,
            Weight = fit.Weights is null ? null : new SortedDictionary<string, double>(fit.Weights.ToDictionary(), StringComparer.Ordinal),
            Standardize = fit.Standardize,
            GroupBy = GroupBy,
            Seed = Matrix?.Core.Seed ?? Seed,
            Exception = [.. (match.Exceptions?.Pairs ?? []).Select(pair => (string[])[pair.Id, pair.OtherId])],
            Decision = match.Decisions,
            PartitionCount = IsBound(nameof(PartitionCount)) ? PartitionCount : null,
            Matrix = Matrix?.Core.ToBytes(),
            Model = match.Model is null ? null : ModelFormat.Write(match.Model),
        };
    }
}
