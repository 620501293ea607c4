namespace SignFull.Core.Matching.Columns;

/// <summary>Finds the columns that are about the row, and not about what the row describes.</summary>
internal sealed class Bookkeeping
{
    private const int MinPairs = 8;

    private readonly long _rowCount;
    private readonly SurePairs _sure;
    private readonly bool _hasContacts;
    private readonly bool _isLedger;
    private readonly bool _restIdentifies;

    /// <param name="rowCount">Of the whole input.</param>
    public Bookkeeping(SampledColumn[] columns, long rowCount)
    {
        SampledColumn[] trusted = Array.FindAll(columns, IsTrusted);
        (_rowCount, _sure) = (rowCount, new SurePairs(trusted));
        _hasContacts =
            Array.Exists(trusted, column => column.Kind is ColumnKind.Email or ColumnKind.Phone or ColumnKind.Address);
        _isLedger = !_hasContacts && Array.Exists(columns, column => column.Kind == ColumnKind.Amount);
        _restIdentifies = Identify(trusted);
    }

    /// <summary>Whether a column is a key by its looks alone.</summary>
    public static bool LooksLikeKey(SampledColumn column, long rowCount) =>
        PlainKey(column, rowCount) is not null
            || (KeyShapes.AreUnique(column) && KeyShapes.AreRandom(column) && !column.Has(Hint.Identifier));

    private static string? PlainKey(SampledColumn column, long rowCount) =>
        KeyShapes.AreGuids(column) ? "GUIDs"
        : !KeyShapes.AreUnique(column) || column.Has(Hint.Identifier) ? null
        : KeyShapes.AreRunning(column, rowCount) && (column.Filled >= 5 || column.Has(Hint.Key)) ? "running numbers"
        : column.Has(Hint.Key) ? "a key that no two rows share"
        : null;

    /// <summary>Why to ignore the column, or null to compare it.</summary>
    public string? ReasonToIgnore(SampledColumn column)
    {
        if (column.Filled == 0)
        {
            return null;
        }

        if (PlainKey(column, _rowCount) is { } key)
        {
            return key;
        }

        if (KeyShapes.AreUnique(column))
        {
            return IsKey(column) ? "a key that no two rows share" : null;
        }

        if (column.Kind == ColumnKind.Date)
        {
            return IsAuditTime(column) ? "when the row was made or changed" : null;
        }

        bool isStock =
            column.Kind is ColumnKind.Category or ColumnKind.Number || column.Distinctness < 0.3 || column.Filled < 20;
        bool isHinted = column.Has(Hint.Audit | Hint.Workflow | Hint.Key) && isStock && !column.Has(Hint.Identifier);
        bool isNote = column.Has(Hint.Note) && (isStock || _hasContacts);
        return isNote && _restIdentifies ? "notes"
            : isHinted && _restIdentifies ? "owner, status or the like"
            : isStock && !IsPersonal(column)
                && AgreesByChance(column) ? "differs between copies of a row as it does between strangers"
            : null;
    }

    private static bool IsPersonal(SampledColumn column) =>
        column.Kind is >= ColumnKind.GivenName and <= ColumnKind.BirthDate or ColumnKind.Amount && column.Chance < 0.04;

    private static bool IsTrusted(SampledColumn column) =>
        column.Column.IsCompared && column.Filled > 0 && column.Kind is not (ColumnKind.Date or ColumnKind.Category)
        && !KeyShapes.AreUnique(column) && !KeyShapes.AreGuids(column)
        && !(column.Has(Hint.Audit | Hint.Workflow | Hint.Note) && (column.Distinctness < 0.3 || column.Filled < 20));

    /// <summary>
    /// Whether the columns tell most rows apart, as a model and a location do not tell laptops apart.
    /// </summary>
    private static bool Identify(SampledColumn[] columns)
    {
        int rows = columns.FirstOrDefault()?.Fields.Length ?? 0;
        var seen = new HashSet<ulong>();
        for (int row = 0; row < rows; row++)
        {
            ulong hash = 0;
            foreach (SampledColumn column in columns)
            {
                hash = (hash + (column.Fields[row]?.Hash ?? 0)) * 0x9E3779B97F4A7C15;
            }

            seen.Add(hash);
        }

        return rows > 0 && 5 * seen.Count >= 2 * rows;
    }

    // A serial number is unique too, but then the other columns are alike on many rows, or its copies have it.
    private bool IsKey(SampledColumn column)
    {
        (int pairs, int agreeing) = _sure.Test(column);
        bool neverAgrees = pairs >= 2 && 10 * agreeing < pairs;
        return !column.Has(Hint.Identifier) && _restIdentifies
            && (neverAgrees || (agreeing == 0 && KeyShapes.AreRandom(column)));
    }

    private bool IsAuditTime(SampledColumn column)
    {
        if (column.Has(Hint.Audit) || column.Has(Hint.Event))
        {
            return column.Has(Hint.Audit);
        }

        (int pairs, int agreeing) = _sure.Test(column);
        bool hasTimes = column.Share(value => ParsedDate.Read(value, false) is { Second: >= 0 }) >= 0.5;
        bool seldomAgrees = agreeing <= pairs / 10;
        return hasTimes ? seldomAgrees && !(_isLedger && pairs < MinPairs)
            : !_isLedger && _restIdentifies && seldomAgrees && pairs >= (_hasContacts ? 2 : MinPairs);
    }

    // Sizes of one product agree less often than by chance, and do tell rows apart.
    private bool AgreesByChance(SampledColumn column)
    {
        (int pairs, int agreeing) = _sure.Test(column);
        double expected = pairs * column.Chance;
        bool isBelowChance = expected >= 4 && agreeing < expected / 3;
        return _restIdentifies && pairs >= MinPairs && column.Chance < 0.9 && !isBelowChance
            && agreeing - expected < 0.25 * (pairs - expected);
    }
}
