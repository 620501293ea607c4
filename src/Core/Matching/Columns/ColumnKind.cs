namespace SignFull.Core.Matching.Columns;

/// <summary>What a column holds. Models save the names, and the trained weights depend on the order.</summary>
internal enum ColumnKind
{
    Text,

    /// <summary>A few values, each on many rows.</summary>
    Category,
    GivenName,
    Surname,
    FullName,
    Email,
    Phone,
    Address,
    BirthDate,
    Date,
    Amount,
    Number,
    Code,
}
