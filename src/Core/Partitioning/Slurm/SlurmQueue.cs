using System.Text.Json;
using SignFull.Core.Common;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Partitioning.Slurm;

/// <summary>Where a search's jobs are. It is saved in the work folder, for whoever follows or continues them.</summary>
/// <param name="Cluster">Null for the local one. Job ids mean nothing on any other.</param>
internal sealed record SlurmQueue(string User, string? Cluster)
{
    public static SlurmQueue Own => new(Environment.UserName, null);

    public static SlurmQueue Read(WorkFolder folder)
    {
        string path = PathIn(folder);
        try
        {
            return JsonSerializer.Deserialize<SlurmQueue>(File.ReadAllBytes(path)) is { User.Length: > 0 } queue
                ? queue
                : throw new JsonException();
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            return Own;
        }
        catch (JsonException e)
        {
            string message = $"'{path}' does not say where this search's jobs are. "
                + "Make sure that none is queued, and remove the file.";
            throw new SignFullException(ErrorId.SlurmFailed, Fault.Data, message, e) { Target = path };
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw PartFile.ReadFailed(path, e);
        }
    }

    public void Save(WorkFolder folder) =>
        AtomicFile.Write(PathIn(folder), stream => JsonSerializer.Serialize(stream, this));

    private static string PathIn(WorkFolder folder) => Path.Combine(folder.Root, JobScripts.Folder, "queue.json");
}
