using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Output;

/// <summary>A table to be written, and what it takes over from the files that its rows came from.</summary>
internal sealed class TablePlan
{
    public TablePlan(OutputRequest request, IReadOnlyList<string> columns, IReadOnlyList<FileTraits> inputs)
    {
        (Request, Columns, Inputs) = (request, columns, inputs);
        string target = FilePaths.Real(request.Path);
        Replaced = inputs.FirstOrDefault(input => FilePaths.Comparer.Equals(FilePaths.Real(input.Path), target));
    }

    public OutputRequest Request { get; }

    public string Path => Request.Path;

    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<FileTraits> Inputs { get; }

    /// <summary>The input that is being rewritten in place, if any.</summary>
    public FileTraits? Replaced { get; }

    /// <summary>The names to write. A file that is rewritten gets its own back, empty and repeated ones too.</summary>
    public string[] Names => [.. Columns.Select(OwnName)];

    /// <summary>
    /// False for rows that had no header, unless the user named their columns for a new file or more were added.
    /// </summary>
    public bool HasHeader => Replaced is null
        ? !(Inputs.Count > 0 && Inputs.All(IsHeaderless) && Columns.All(ColumnSet.IsPlaceholder))
        : !IsHeaderless(Replaced);

    private bool IsHeaderless(FileTraits input) => input.HeaderCells is null && input.Columns.SequenceEqual(Columns);

    private string OwnName(string name, int column)
    {
        bool isInPlace = Replaced?.Columns.ElementAtOrDefault(column) == name;
        return isInPlace ? Replaced!.HeaderCells?.ElementAtOrDefault(column) ?? name : name;
    }
}
