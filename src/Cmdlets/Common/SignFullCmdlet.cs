using System.Management.Automation;
using SignFull.Core.Common;

namespace SignFull.Cmdlets;

/// <summary>Connects a cmdlet to the core: its errors become error records, and Ctrl+C stops its work.</summary>
public abstract class SignFullCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private ShellListener? _listener;
    private Work? _work;
    private OverwriteGuard? _guard;

    private protected SignFullCmdlet()
    {
    }

    private protected Work Work => _work ??= new Work(_listener = new ShellListener(this), _stop.Token);

    private protected OverwriteGuard Guard => _guard ??= new();

    /// <summary>PowerShell calls this however the pipeline ends.</summary>
    public void Dispose()
    {
        _guard?.Dispose();
        Release();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing() => Run(Begin);

    protected sealed override void ProcessRecord() => Run(Process);

    protected sealed override void EndProcessing()
    {
        Run(End);
        EndProgress();
    }

    protected sealed override void StopProcessing() => _stop.Cancel();

    private protected virtual void Begin()
    {
    }

    private protected virtual void Process()
    {
    }

    private protected virtual void End()
    {
    }

    /// <summary>Lets go of files and undoes unfinished work. It must not write to the pipeline.</summary>
    private protected virtual void Release()
    {
    }

    /// <summary>Takes the progress bar off the screen.</summary>
    private protected void EndProgress() => _listener?.EndProgress();

    private protected bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>The full path of one file, which need not exist, taken literally and relative to the shell's location.</summary>
    private protected string ResolveFile(string path) => ResolveFile(SessionState, path);

    internal static string ResolveFile(SessionState session, string path)
    {
        string full;
        ProviderInfo provider;
        try
        {
            full = session.Path.GetUnresolvedProviderPathFromPSPath(path, out provider, out _);
        }
        catch (SessionStateException e)
        {
            throw new SignFullException(ErrorId.FileNotFound, Fault.NotFound, $"Cannot find '{path}'. {e.Message} Check the path.", e) { Target = path };
        }

        return provider.Name == "FileSystem"
            ? full
            : throw new SignFullException(ErrorId.NotAFileSystemPath, Fault.Argument, $"'{path}' is on the {provider.Name} provider. Give the path of a file.") { Target = path };
    }

    /// <summary>The full path to write something other than rows to, or null under -WhatIf.</summary>
    private protected string? ResolveOutputFile(string path, bool noClobber, bool force)
    {
        string file = ResolveFile(path);
        Guard.Writes(file, mayBeOwnRows: false);
        if (!force && !noClobber)
        {
            OverwriteGuard.CheckHoldsNoRows(file);
        }

        return MayWrite(file, noClobber, force) ? file : null;
    }

    /// <summary>False under -WhatIf. As with Export-Csv, only -Force replaces a read-only file.</summary>
    private protected bool MayWrite(string fullPath, bool noClobber, bool force)
    {
        var file = new FileInfo(fullPath);
        if (file.Directory?.Exists == false || Directory.Exists(file.FullName))
        {
            string remedy = Directory.Exists(file.FullName) ? "It is a folder: name a file in it." : "Its folder does not exist: create it first.";
            throw new SignFullException(ErrorId.FileWriteFailed, Fault.Write, $"Cannot write '{file.FullName}'. {remedy}") { Target = file.FullName };
        }

        if (file.Exists && noClobber)
        {
            throw new SignFullException(ErrorId.FileExists, Fault.Exists, $"'{file.FullName}' exists. Choose another path, or leave out -NoClobber to replace it.") { Target = file.FullName };
        }

        if (file.Exists && file.IsReadOnly && !force)
        {
            throw new SignFullException(ErrorId.FileWriteFailed, Fault.Write, $"'{file.FullName}' is read-only. Use -Force to replace it.") { Target = file.FullName };
        }

        return ShouldProcess(file.FullName, "Write file");
    }

    private void Run(Action step)
    {
        try
        {
            MemoryReserve.Keep();
            step();
        }
        catch (SignFullException e)
        {
            ThrowTerminatingError(ShellListener.ToRecord(e));
        }
        catch (TypeInitializationException e) when (e.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            // SQLite is the one native library.
            string message = "Stores need SQLite, which cannot be loaded here. "
                + "It needs x64 or Arm64, and on Linux glibc 2.28. If this machine has those, install the module again. "
                + $"The system says: {e.GetBaseException().Message}";
            var error = new SignFullException(ErrorId.UnsupportedPlatform, Fault.Operation, message, e);
            ThrowTerminatingError(ShellListener.ToRecord(error));
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception e) when (MemoryReserve.HasRunOut(e))
        {
            ThrowTerminatingError(ShellListener.ToRecord(MemoryReserve.Spend(e)));
        }
    }
}
