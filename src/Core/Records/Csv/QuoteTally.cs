namespace SignFull.Core.Records.Csv;

/// <summary>
/// How the fields of a sample use quotes. Many programs write TSV as it is, quotes and
/// all, and escape nothing.
/// </summary>
internal sealed class QuoteTally(char delimiter)
{
    private int _loose;
    private int _enclosed;
    private bool _isEscaping;

    /// <summary>Quotes stand inside fields, and none does the work of CSV's quotes.</summary>
    public bool AreText => _loose > 0 && _enclosed <= _loose && !_isEscaping;

    /// <summary>A field with a quote that does not enclose it.</summary>
    public void AddLoose() => _loose++;

    public void AddEnclosed(ReadOnlySpan<char> inner)
    {
        _enclosed++;
        _isEscaping |= inner.IsEmpty || inner.ContainsAny(['"', '\n', '\r', delimiter]);
    }
}
