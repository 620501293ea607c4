namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    public const string NotAWorkFolder = nameof(NotAWorkFolder);
    public const string WorkFolderBusy = nameof(WorkFolderBusy);
    public const string SettingsChanged = nameof(SettingsChanged);
    public const string InputChanged = nameof(InputChanged);
    public const string IncompleteInput = nameof(IncompleteInput);
    public const string DamagedPart = nameof(DamagedPart);
    public const string TaskFailed = nameof(TaskFailed);
    public const string SlurmFailed = nameof(SlurmFailed);
}
