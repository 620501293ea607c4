using SignFull.Core.Features;
using SignFull.Core.Matching;

namespace SignFull.Core.Storage;

/// <summary>Ties a run's rows to their records. These records can be compared at full precision.</summary>
internal sealed class RowsAtHand
{
    private readonly Dictionary<int, int> _rowOf;
    private readonly JudgedRows _judged;

    /// <param name="recordOf">For each row, its record or -1.</param>
    public RowsAtHand(RowVectors vectors, JudgedRows judged, int[] recordOf)
    {
        (Vectors, _judged) = (vectors, judged);
        Records = Array.FindAll(recordOf, record => record >= 0);
        _rowOf = new(Records.Length);
        for (int row = 0; row < recordOf.Length; row++)
        {
            if (recordOf[row] >= 0)
            {
                _rowOf[recordOf[row]] = row;
            }
        }
    }

    public RowVectors Vectors { get; }

    /// <summary>In the order of their rows.</summary>
    public int[] Records { get; }

    public bool Has(int record) => _rowOf.ContainsKey(record);

    public int RowOf(int record) => _rowOf[record];

    public RowAtHand Read(int record) => _judged[_rowOf[record]];
}
