using SignFull.Core.Matching;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;

namespace SignFull;

/// <summary>A store's counts and settings, as they were when it was read.</summary>
public sealed class SketchStoreInfo
{
    private readonly StoreSettings _settings;

    internal SketchStoreInfo(string path, SketchStore store)
    {
        (Path, _settings, FileBytes, FormatVersion) = (path, store.Settings, StoreFile.Length(path), (int)store.Format);
        (RecordCount, DuplicateCount) = (store.Records.Totals.Records, store.Records.Totals.Duplicates);
        (Model, DecisionCount) = (_settings.IsByFields ? new(() => _settings.Model!) : null, store.Decisions.All.Count);
        Matrix = new ProjectionMatrix(store.Settings.Matrix);
    }

    public string Path { get; }

    public int RecordCount { get; }

    /// <summary>How many of the records have another as their keeper.</summary>
    public int DuplicateCount { get; }

    /// <summary>Null until Find-NearDuplicate has written to the store.</summary>
    public double? Threshold => _settings.Threshold;

    /// <summary>Fields or Cosine.</summary>
    public string MatchBy => (_settings.IsByFields ? MatchMethod.Fields : MatchMethod.Cosine).ToString();

    /// <summary>Null in a store that matches by cosine.</summary>
    public double? MinimumProbability => _settings.IsByFields ? _settings.MinimumProbability : null;

    /// <summary>With all that decisions have taught it; null in a store that matches by cosine.</summary>
    public MatchModel? Model { get; }

    public int DecisionCount { get; }

    /// <summary>Text or Vector.</summary>
    public string RowKind => _settings.Layout.Kind.ToString();

    /// <summary>The compared columns, in order; empty if they have no names.</summary>
    public string[] Columns => [.. _settings.Layout.Columns ?? []];

    /// <summary>The length that vectors must have; 0 where none is fixed.</summary>
    public int Dimension => _settings.Layout.Dimension;

    public string IdProperty => _settings.IdColumn;

    public string[] GroupBy => [.. _settings.GroupBy];

    public string[] KeepProperty => [.. _settings.KeptColumns];

    /// <summary>Each as "Name -> FullName": a column, and another name that it may come under.</summary>
    public string[] Renames => [.. _settings.Renames.Pairs.Select(pair => $"{pair.Name} -> {pair.OtherName}")];

    public ProjectionMatrix Matrix { get; }

    public int ProjectionCount => Matrix.ProjectionCount;

    public long Seed => Matrix.Seed;

    public string Coding => _settings.Sketcher.Coding.Kind.ToString();

    public int Bits => _settings.Sketcher.Coding.Bits;

    public double? BinWidth => _settings.Sketcher.Coding.BinWidth;

    /// <summary>Of one row's sketch.</summary>
    public int ByteCount => _settings.Sketcher.ByteCount;

    public long FileBytes { get; }

    public int FormatVersion { get; }

    /// <summary>The path, so that this can be given to -Store.</summary>
    public override string ToString() => Path;
}
