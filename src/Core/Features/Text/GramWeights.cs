using System.Runtime.InteropServices;
using SignFull.Core.Common;

namespace SignFull.Core.Features.Text;

/// <summary>How much each gram counts, from the number of sampled rows that hold it.</summary>
internal sealed class GramWeights
{
    private readonly int _rowCount;
    private readonly uint[] _grams;
    private readonly int[] _counts;
    private readonly Dictionary<uint, float> _weights = [];
    private readonly float _unseen;

    private GramWeights(int rowCount, uint[] grams, int[] counts)
    {
        (_rowCount, _grams, _counts, _unseen) = (rowCount, grams, counts, Weigh(rowCount, 1));
        for (int i = 0; i < grams.Length; i++)
        {
            _weights[grams[i]] = Weigh(rowCount, counts[i]);
        }
    }

    public static GramWeights None { get; } = new(0, [], []);

    public float this[uint gram] => _weights.GetValueOrDefault(gram, _unseen);

    public static GramWeights Fit(byte[][] rows, ColumnWeights columns, Work work)
    {
        var cutter = new GramCutter();
        var seen = new Dictionary<uint, (int Rows, int Last)>();
        for (int row = 0; row < rows.Length; row++)
        {
            work.Progress("Fitting text weights", row, rows.Length);
            ReadOnlySpan<char> rest = RowSample.Cells(rows[row]);
            for (int column = 0; !rest.IsEmpty; column++)
            {
                ReadOnlySpan<char> cell = RowSample.NextCell(ref rest);
                foreach (uint gram in columns[column] > 0 ? cutter.Cut(cell, false) : [])
                {
                    ref (int Rows, int Last) entry = ref CollectionsMarshal.GetValueRefOrAddDefault(seen, gram, out bool known);
                    entry = (entry.Rows + (known && entry.Last == row ? 0 : 1), row);
                }
            }
        }

        uint[] grams = [.. seen.Where(pair => pair.Value.Rows > 1).Select(pair => pair.Key).Order()];
        return new(rows.Length, grams, Array.ConvertAll(grams, gram => seen[gram].Rows));
    }

    public static GramWeights Read(BinaryReader reader)
    {
        int rowCount = reader.Read7BitEncodedInt();
        uint[] grams = new uint[reader.ReadCount(sizeof(uint) + 1)];
        int[] counts = new int[grams.Length];
        for (int i = 0; i < grams.Length; i++)
        {
            (grams[i], counts[i]) = (reader.ReadUInt32(), reader.Read7BitEncodedInt());
        }

        return new(rowCount, grams, counts);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_rowCount);
        writer.Write7BitEncodedInt(_grams.Length);
        for (int i = 0; i < _grams.Length; i++)
        {
            writer.Write(_grams[i]);
            writer.Write7BitEncodedInt(_counts[i]);
        }
    }

    public bool SameAs(GramWeights other) => _rowCount == other._rowCount && _grams.AsSpan().SequenceEqual(other._grams) && _counts.AsSpan().SequenceEqual(other._counts);

    private static float Weigh(int rowCount, int count) => (float)(1 + Log((rowCount + 2.0) / (count + 1.0)));

    // Math.Log differs between platforms in the last bit. ln m = 2 atanh((m - 1) / (m + 1)), for m in [1, 2).
    private static double Log(double value)
    {
        int exponent = Math.ILogB(value);
        double mantissa = Math.ScaleB(value, -exponent), z = (mantissa - 1) / (mantissa + 1), series = 0;
        for (int odd = 21; odd > 0; odd -= 2)
        {
            series = (series * z * z) + (1.0 / odd);
        }

        return (2 * z * series) + (exponent * 0.6931471805599453);
    }
}
