namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    public const string NotAStore = nameof(NotAStore);
    public const string StoreDamaged = nameof(StoreDamaged);
    public const string StoreBusy = nameof(StoreBusy);
    public const string StoreMismatch = nameof(StoreMismatch);
    public const string IdRequired = nameof(IdRequired);
    public const string IdsReused = nameof(IdsReused);
    public const string InvalidId = nameof(InvalidId);
    public const string RecordNotFound = nameof(RecordNotFound);
}
