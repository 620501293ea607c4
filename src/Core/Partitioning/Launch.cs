using Microsoft.Win32.SafeHandles;
using SignFull.Core.Common;

namespace SignFull.Core.Partitioning;

/// <summary>The sole right to run or submit the stages of a work folder. The system takes it back if the process dies.</summary>
internal sealed class Launch : IDisposable
{
    private readonly SafeFileHandle _lock;

    public Launch(WorkFolder folder)
    {
        string path = Path.Combine(folder.Root, "launch.lock");
        try
        {
            _lock = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (UnauthorizedAccessException e)
        {
            throw new SignFullException(ErrorId.FileWriteFailed, Fault.Write, $"Cannot write in '{folder.Root}'. Check your permissions.", e) { Target = path };
        }
        catch (IOException e)
        {
            throw new SignFullException(ErrorId.WorkFolderBusy, Fault.Busy,
                $"Another command is running the search in '{folder.Root}'. Wait for it, or follow it with Get-DuplicateStage. ({e.Message})", e)
            { Target = folder.Root };
        }
    }

    /// <summary>The stages still to run, once the input is known to be unchanged and the leavings of killed tasks are gone.</summary>
    public static List<StageStatus> Prepare(WorkFolder folder, Work work)
    {
        List<StageStatus> remaining = StageStatus.Remaining(folder, work);
        if (remaining.Count > 0)
        {
            folder.CheckModule();
            folder.Settings.Path.ToList().ForEach(file => file.CheckUnchanged());
        }

        folder.RemoveLeftovers();
        return remaining;
    }

    /// <summary>Runs what is missing in this process, a part at a time on all threads.</summary>
    public static void RunLocally(WorkFolder folder, Work work)
    {
        using var launch = new Launch(folder);
        foreach (StageStatus stage in Prepare(folder, work))
        {
            StageRunner.Run(folder, stage.Stage, 0, 1, work);
        }
    }

    public void Dispose() => _lock.Dispose();
}
