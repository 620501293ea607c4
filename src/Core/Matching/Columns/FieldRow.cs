namespace SignFull.Core.Matching.Columns;

/// <summary>A row's fields, one for each compared column; null where it is blank.</summary>
internal sealed class FieldRow
{
    private readonly ulong _flags;

    public FieldRow(Field?[] fields)
    {
        Fields = fields;
        foreach (Field? field in fields)
        {
            _flags |= field?.Flags ?? 0;
        }
    }

    public Field?[] Fields { get; }

    /// <summary>Whether any of its columns holds the word.</summary>
    public bool Has(in Word word)
    {
        foreach (Field? field in Fields.Length > 1 && (_flags & word.Flag) != 0 ? Fields : [])
        {
            if (field is not null && field.Has(word))
            {
                return true;
            }
        }

        return false;
    }
}
