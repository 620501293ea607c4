using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using static System.FormattableString;

namespace SignFull.Core.Records.Json;

/// <summary>
/// Decides whether an object is a wrapper around the rows, as web services give, or a record with lists
/// of its own. Where that is in doubt, or a list is left out, it says so.
/// </summary>
internal sealed class JsonWrapper(JsonOutline outline, ReadOptions options, string path, Work work)
{
    // A record seldom has this many objects in one list.
    private const int ManyRows = 5;

    private static readonly HashSet<string> RowLists =
        Set("data records rows results result value values docs documents hits features");

    // An order has items too.
    private static readonly HashSet<string> LikelyLists = Set("items entries list content elements");

    // A member whose name is or holds one of these says something about the list, and is no data.
    private static readonly HashSet<string> Envelope = Set(
        "size limit offset prev previous done ok took code start object kind type model usage etag schema $schema");

    private static readonly string[] InEnvelope =
        ("count total page paging pagination next cursor more meta links status success message error warning version "
        + "generated exported timestamp request @odata @context").Split(' ');

    /// <summary>
    /// The path of the list that holds the rows; null if the object is a row itself.
    /// </summary>
    /// <param name="isLine">
    /// The object is the only line of a file that is named as JSON Lines.
    /// </param>
    public string? FindRows(bool isLine)
    {
        JsonList? list = outline.Lists.Where(MayHoldRows).MaxBy(list => (list.HoldsObjects, Rank(list), list.Count));
        if (list is null)
        {
            WarnIfTable();
            return null;
        }

        if (IsRecordAskedFor(list))
        {
            return null;
        }

        if (outline.IsFollowed || !(IsBare(list) || (!isLine && IsWrapped(list))))
        {
            WarnOfList(list);
            return null;
        }

        string[] others = [.. from other in outline.Lists where other != list && other.HoldsObjects select other.Path];
        if (others.Length > 0 || !IsBare(list))
        {
            string leftOut = ColumnSet.List([.. others.Union(Beside(list))]);
            work.Warn(Invariant($"The rows of '{path}' are the {list.Count:N0} in its list '{list.Path}', ")
                + $"which leaves out {leftOut}. "
                + "Name the list with -JsonPath, or give -JsonPath . to read the whole as one row.");
        }

        return list.Path;
    }

    private bool HasId => outline.Members.Contains("id", StringComparer.OrdinalIgnoreCase);

    private static HashSet<string> Set(string words) =>
        new(words.Split(' '), StringComparer.OrdinalIgnoreCase);

    private static int Rank(JsonList list)
    {
        string name = list.Path[(list.Path.LastIndexOf('.') + 1)..];
        return RowLists.Contains(name) ? 2 : LikelyLists.Contains(name) ? 1 : 0;
    }

    private static bool IsEnvelope(string name) =>
        Envelope.Contains(name) || Array.Exists(InEnvelope, word => HasWord(name, word));

    /// <summary>
    /// totalCount and total_count have the word count; account and country do not.
    /// </summary>
    private static bool HasWord(string name, string word)
    {
        int start = name.IndexOf(word, StringComparison.OrdinalIgnoreCase), end = start + word.Length;
        return start >= 0 && (start == 0 || !char.IsLetter(name[start - 1]) || char.IsUpper(name[start]))
            && (name[end..] is "" or "s" or "data" || !char.IsLower(name[end]));
    }

    /// <summary>
    /// A list of numbers is a vector, and a list of strings is mostly the tags of a
    /// record.
    /// </summary>
    private bool MayHoldRows(JsonList list) => list.HoldsObjects
        || (list.Lists + list.Strings == list.Count && IsBare(list) && (Rank(list) > 0 || outline.Members.Count == 1));

    /// <summary>The members of the object that do not hold the list.</summary>
    private IEnumerable<string> Beside(JsonList list) =>
        outline.Members.Where(name => name != list.Path && !list.Path.StartsWith(name + '.', StringComparison.Ordinal));

    /// <summary>Nothing but counts, links and the like stands beside the list.</summary>
    private bool IsBare(JsonList list) => Beside(list).All(IsEnvelope);

    private bool IsWrapped(JsonList list)
    {
        bool isOnlyList = list.Depth == 1 && outline.Lists.Count(other => other.HoldsObjects) == 1;
        return Rank(list) == 2 || list.Count >= ManyRows || (!HasId && (isOnlyList || Rank(list) > 0));
    }

    /// <summary>The call names a column that the object has and the list's objects lack.</summary>
    private bool IsRecordAskedFor(JsonList list)
    {
        string?[] named = [.. options.Property ?? [], .. options.KeyColumns, options.IdProperty];
        return named.OfType<string>().Select(name => name.Split('.', '[')[0])
            .Any(name => outline.Members.Contains(name, StringComparer.OrdinalIgnoreCase) && !list.Keys.Contains(name));
    }

    private void WarnOfList(JsonList list)
    {
        // Among many objects, only one that is plainly a page of results is worth a word.
        if (!outline.IsFollowed || (IsBare(list) && Rank(list) > 0 && list.HoldsObjects))
        {
            string reading = outline.IsFollowed
                ? $"Each object in '{path}' is read as one row"
                : $"'{path}' is read as one row";
            work.Warn($"{reading}. If the rows are in the list '{list.Path}', "
                + $"give -JsonPath '{list.Path}'; if not, -JsonPath . says so.");
        }
    }

    /// <summary>Tables by column, by key or as lists of lists would pass for one row.</summary>
    private void WarnIfTable()
    {
        int listCount = outline.Lists.Count(list => list.Depth == 1);
        bool hasOnlyParts = outline.Members.Count > 1
            && outline.ObjectCount + listCount == outline.Members.Count;
        if (!outline.IsFollowed && (hasOnlyParts || outline.Lists.Exists(list => list.Lists > 1)))
        {
            work.Warn($"'{path}' is read as one row, with the columns {ColumnSet.List(outline.Members, 4)}. "
                + "If it is a table, name its list of rows with -JsonPath, or save it as a list of objects; "
                + "if not, -JsonPath . says so.");
        }
    }
}
