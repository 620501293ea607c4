using SignFull.Core.Common;

namespace SignFull.Core.Partitioning;

/// <summary>An input file as it was when the search began.</summary>
internal sealed record InputFile(string Path, long Length, DateTime Modified)
{
    public static InputFile Of(string path)
    {
        FileInfo file;
        try
        {
            file = new(FileLinks.Target(path));
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.ReadFailed(path, e, "the links in its path");
        }

        return file.Exists ? new(path, file.Length, file.LastWriteTimeUtc) : throw new SignFullException(ErrorId.FileNotFound, Fault.NotFound,
            $"Cannot find the input file '{path}'. Every machine that runs tasks must see it under that path.")
        { Target = path };
    }

    /// <summary>The same file under the spelling that a list has for it, where the platform ignores case.</summary>
    public InputFile SpelledAs(IEnumerable<InputFile> saved) =>
        saved.FirstOrDefault(other => FilePaths.Comparer.Equals(other.Path, Path)) is { } known
            ? this with { Path = known.Path }
            : this;

    public void CheckUnchanged()
    {
        if (Of(Path) != this)
        {
            throw Changed();
        }
    }

    public SignFullException Changed() =>
        new(ErrorId.InputChanged, Fault.Data, $"'{Path}' has changed since the search began. Put it back as it was, or start again in a new work folder.") { Target = Path };
}
