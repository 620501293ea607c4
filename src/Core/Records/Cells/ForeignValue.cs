namespace SignFull.Core.Records.Cells;

/// <summary>
/// A .NET object in a cell. It counts as the text that it had on arrival, but a path can
/// reach its properties.
/// </summary>
internal sealed class ForeignValue(object source, string text)
{
    public object Source => source;

    public override string ToString() => text;
}
