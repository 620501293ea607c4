namespace SignFull.Core.Output;

/// <summary>Writes one format to a stream, which it leaves open. Disposing it without finishing is giving up.</summary>
internal interface ITableWriter : IDisposable
{
    /// <param name="cells">One for each column.</param>
    void Write(ReadOnlySpan<object?> cells);

    void Finish();
}
