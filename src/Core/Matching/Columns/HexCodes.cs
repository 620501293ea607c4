namespace SignFull.Core.Matching.Columns;

/// <summary>MAC addresses and GUIDs, which programs write with one separator or another, or with none.</summary>
internal static class HexCodes
{
    private static readonly string[] Shapes =
        ["xx-xx-xx-xx-xx-xx", "xxxx-xxxx-xxxx", "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"];

    /// <summary>The digits alone; null for any other cell.</summary>
    public static string? CloseUp(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim(" {}");
        foreach (string shape in Shapes)
        {
            if (cell.Length == shape.Length && Fits(cell, shape))
            {
                return string.Concat(cell.ToString().Where(char.IsAsciiHexDigit));
            }
        }

        return null;
    }

    private static bool Fits(ReadOnlySpan<char> cell, string shape)
    {
        for (int at = 0; at < cell.Length; at++)
        {
            if (shape[at] == 'x' ? !char.IsAsciiHexDigit(cell[at]) : cell[at] is not (':' or '-' or '.'))
            {
                return false;
            }
        }

        return true;
    }
}
