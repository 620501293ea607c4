using System.Globalization;
using System.Management.Automation;
using SignFull.Core.Common;

namespace SignFull.Cmdlets;

/// <summary>Writes what the core has to say to a cmdlet's streams.</summary>
internal sealed class ShellListener(PSCmdlet cmdlet) : IWorkListener
{
    private ProgressRecord? _progress;

    public static ErrorRecord ToRecord(SignFullException error) => new(error, error.Id, Category(error.Fault), error.Target);

    public void OnProgress(string step, long done, long total)
    {
        _progress = new ProgressRecord(cmdlet.GetHashCode() & int.MaxValue, cmdlet.MyInvocation.MyCommand.Name,
            total > 0 ? step : string.Create(CultureInfo.InvariantCulture, $"{step}: {done:N0}"))
        {
            PercentComplete = total > 0 ? (int)Math.Clamp(100 * done / total, 0, 100) : -1,
        };
        cmdlet.WriteProgress(_progress);
    }

    public void OnWarning(string message) => cmdlet.WriteWarning(message);

    public void OnInformation(string message) => cmdlet.WriteInformation(message, ["SignFull"]);

    public void OnError(SignFullException error) => cmdlet.WriteError(ToRecord(error));

    public void EndProgress()
    {
        if (_progress is not null)
        {
            cmdlet.WriteProgress(new ProgressRecord(_progress.ActivityId, _progress.Activity, "Done") { RecordType = ProgressRecordType.Completed });
        }
    }

    private static ErrorCategory Category(Fault fault) => fault switch
    {
        Fault.Argument => ErrorCategory.InvalidArgument,
        Fault.Data => ErrorCategory.InvalidData,
        Fault.NotFound => ErrorCategory.ObjectNotFound,
        Fault.Exists => ErrorCategory.ResourceExists,
        Fault.Limit => ErrorCategory.LimitsExceeded,
        Fault.Busy => ErrorCategory.ResourceBusy,
        Fault.Read => ErrorCategory.ReadError,
        Fault.Write => ErrorCategory.WriteError,
        _ => ErrorCategory.InvalidOperation,
    };
}
