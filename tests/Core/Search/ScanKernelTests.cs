using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Search.Kernels;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Tests.Search;

public class ScanKernelTests
{
    private static IEnumerable<ScanKernel> Kernels(int signCount = 320) =>
        InstructionSets.Runnable.Select(set => ScanKernel.For(set, signCount))
            .Append(ScanKernel.For(InstructionSets.Best, signCount, cellBits: 4));

    [Fact]
    public void TableSumsEqualAPlainLoopAndStayJustUnderTheMismatch()
    {
        foreach (int k in Enumerable.Range(1, 50).Concat([255, 256, 257, 1000]))
        {
            foreach (ScanKernel kernel in Kernels(k))
            {
                var random = new Random(k);
                var layout = new TableLayout(k, ((k + 7) / 8) + (k % 3), kernel.TableBits);
                byte[] block = RandomBlock(128, layout.ByteCount, random);
                float[][] queries = [.. Enumerable.Range(0, k % 2 == 0 ? 4 : 2).Select(_ => SearchData.Normals(k, random))];
                CostTables[] tables = Array.ConvertAll(queries, _ => new CostTables(layout));
                for (int query = 0; query < queries.Length; query++)
                {
                    // The first is scaled never to clip, and the others so finely that they do.
                    tables[query].Fill(queries[query], queries[query].Sum(Math.Abs) * (query == 0 ? 4 : 0.3 / query));
                }

                byte[] partials = new byte[queries.Length * layout.PartialBytes];
                kernel.Sum(block, layout, tables, partials);

                for (int query = 0; query < queries.Length; query++)
                {
                    for (int row = 0; row < 128; row++)
                    {
                        int sum = Enumerable.Range(0, layout.Groups).Sum(group => partials[(query * layout.PartialBytes) + (group * Rows) + row]);
                        double scaled = tables[query].Scale * Mismatch(block, row, layout.ByteCount, queries[query]);
                        Assert.Equal(LookUp(block, row, layout, tables[query]), sum);
                        Assert.InRange(sum, query == 0 ? scaled - (1.1 * layout.Tables) : 0, scaled + 1e-6);
                    }

                    AssertOnePassEqualsAPlainLoop(kernel, block, layout, tables[query]);
                }
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void SumsOfCellsEqualAPlainLoopAndStayUnderTheirCost(int bits)
    {
        foreach (int k in Enumerable.Range(1, 26).Concat([85, 200]))
        {
            var random = new Random(k);
            var codec = new Codec(Coding.Create(CodingKind.LloydMax, bits), k, seed: 1);
            var gains = new CellValues(codec);
            foreach ((int at, float gain) in SearchData.Normals(k << bits, random).Index())
            {
                gains[at >> bits, at & ((1 << bits) - 1)] = gain;
            }

            var test = new CellTest(codec, gains, needed: 0);
            byte[][] codes = [.. Enumerable.Range(0, 128).Select(_ => codec.Encode(SearchData.Normals(k, random)))];
            double[] costs = [.. codes.Select(code =>
                codec.ReadCells(code).Select((cell, j) => (double)test.Costs[j, cell]).Sum())];
            byte[] block = new byte[codes.Length * codec.ByteCount];
            for (int row = 0; row < codes.Length; row++)
            {
                Write(block, row, codes[row]);
                Assert.Equal(test.Budget - costs[row], test.Surplus(codes[row]), 1e-3);
            }

            foreach (ScanKernel kernel in Kernels(k * bits).Where(kernel => bits <= kernel.TableBits))
            {
                var cells = new CellLayout(k, bits, codec.ByteCount, kernel.TableBits);
                (TableLayout layout, var tables) = (cells.Tables, new CostTables(cells.Tables));
                byte[] read = cells.IsSpread
                    ? new byte[codes.Length * layout.ByteCount]
                    : block, partials = new byte[4 * layout.PartialBytes];
                if (cells.IsSpread)
                {
                    cells.Spread(block, read);
                }

                tables.Fill(test, cells);
                kernel.Sum(read, layout, [.. Enumerable.Repeat(tables, k % 2 == 0 ? 4 : 1)], partials);

                int[] sums = [.. codes.Select((_, row) =>
                    Enumerable.Range(0, layout.Groups).Sum(group => partials[(group * Rows) + row]))];
                Assert.Equal(codes.Select((_, row) => LookUp(read, row, layout, tables)), sums);
                AssertOnePassEqualsAPlainLoop(kernel, read, layout, tables);
                Assert.All(sums.Zip(costs), pair => Assert.InRange(pair.First, 0, tables.Scale * pair.Second));
                Assert.InRange(sums.Sum() / (tables.Scale * costs.Sum()), k < 85 ? 0 : 0.8, 1);
            }
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 20)]
    [InlineData(5, 300)]
    [InlineData(256, 30000)]
    [InlineData(256, 33000)]
    public void RowsWithinALimitAreThoseOfAPlainSum(int groups, ushort limit)
    {
        byte[] partials = RandomBlock(Rows, groups, new Random(groups));
        int[] expected = [.. Enumerable.Range(0, 14 * StripRows).Where(row => Enumerable.Range(0, groups).Sum(group => partials[(group * Rows) + row]) <= limit)];
        Assert.NotEmpty(expected);
        foreach (ScanKernel kernel in Kernels())
        {
            ulong[] found = new ulong[Strips];
            for (int strip = 0; kernel.NextWithin(partials, limit, ref strip, 14) is not 0 and var rows; strip++)
            {
                found[strip] = rows;
            }

            Assert.Equal(expected, Enumerable.Range(0, Rows).Where(row => Has(found, row)));
        }
    }

    [Theory]
    [InlineData(128, new byte[] { 12 })]
    [InlineData(1024, new byte[] { 15, 29 })]
    [InlineData(640, new byte[] { 31, 33, 66 })]
    [InlineData(1024, new byte[] { 20, 40, 70, 129 })]
    public void TheSieveKeepsTheRowsThatAPlainCountKeeps(int rows, byte[] cutoffs)
    {
        var random = new Random(rows);
        byte[] block = RandomBlock(rows, 41, random);
        int[] planes = [.. Enumerable.Range(0, 256).Select(_ => random.Next(2 * 320))];
        ulong[] open = [.. Enumerable.Range(0, Strips).Select(strip => strip < rows / StripRows ? (ulong)(random.NextInt64() | (random.NextInt64() << 1)) : 0)];
        int Count(int row, int stage) => planes.Take(32 << stage).Count(plane => Sign(block, row, 41, plane / 2) == (plane % 2 == 0));
        int[] expected = [.. Enumerable.Range(0, rows).Where(row => Has(open, row) && cutoffs.Index().All(stage => Count(row, stage.Index) <= stage.Item))];
        Assert.InRange(expected.Length, 1, rows * 0.6);
        foreach (ScanKernel kernel in Kernels())
        {
            byte[] transposed = new byte[2 * 320 * ScanKernel.PlaneBytes];
            ulong[] kept = new ulong[Strips];
            kernel.Transpose(block, new TableLayout(320, 41, kernel.TableBits), transposed);
            Assert.True(kernel.Sieve(transposed, Array.ConvertAll(planes, plane => plane * ScanKernel.PlaneBytes), cutoffs, open, kept));
            Assert.Equal(expected, Enumerable.Range(0, Rows).Where(row => Has(kept, row)));
        }
    }

    private static void AssertOnePassEqualsAPlainLoop(ScanKernel kernel, byte[] block, TableLayout layout, CostTables tables)
    {
        int[] sums = [.. Enumerable.Range(0, block.Length / layout.ByteCount).Select(row => LookUp(block, row, layout, tables))];
        foreach (ushort limit in new[] { sums.Min(), sums.Order().ElementAt(40) }.Select(sum => (ushort)sum))
        {
            List<int> found = [];
            for (int strip = 0; kernel.NextWithin(block, layout, tables, limit, ref strip) is not 0 and var rows; strip++)
            {
                found.AddRange(Enumerable.Range(strip * StripRows, StripRows).Where(row => ((rows >> row) & 1) != 0));
            }

            Assert.Equal(Enumerable.Range(0, sums.Length).Where(row => sums[row] <= limit), found);
        }
    }

    private static byte[] RandomBlock(int rows, int byteCount, Random random)
    {
        byte[] block = new byte[rows * byteCount];
        random.NextBytes(block);
        return block;
    }

    private static bool Has(ulong[] rows, int row) => (rows[row / 64] & (1UL << row)) != 0;

    private static bool Sign(byte[] block, int row, int byteCount, int sign) =>
        sign < 8 * byteCount && ((block[Offset(row, sign / 8, byteCount)] >> (sign % 8)) & 1) != 0;

    private static double Mismatch(byte[] block, int row, int byteCount, float[] y) =>
        Enumerable.Range(0, y.Length).Sum(sign => Sign(block, row, byteCount, sign) == (y[sign] >= 0) ? 0.0 : Math.Abs(y[sign]));

    private static int LookUp(byte[] block, int row, TableLayout layout, CostTables tables)
    {
        int[] groups = new int[layout.Groups];
        for (int table = 0; table < layout.Tables; table++)
        {
            int index = 0;
            for (int bit = 0; bit < layout.TableBits; bit++)
            {
                index |= Sign(block, row, layout.ByteCount, layout.Sign(table, bit)) ? 1 << bit : 0;
            }

            groups[table / (layout.Tables / layout.Steps) / layout.GroupSteps] += tables.Entries[(table << layout.TableBits) + index];
        }

        return groups.Sum(sum => Math.Min(sum, 255));
    }
}
