using Parquet;
using Parquet.Schema;
using SignFull.Core.Common;
using SignFull.Core.Output;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

public class ParquetTests
{
    [Fact]
    public void ReadsEachTypeWithItsNullsAndNesting()
    {
        object[][] rows = OtherPrograms.Read("duckdb-types.parquet", new() { As = RowKind.Text }).Values;
        Assert.Equal(
            [1L, "Ann Lee", new DateOnly(2024, 2, 1), new DateTime(2024, 2, 1, 13, 5, 0), new TimeOnly(9, 30), 12.5m,
                true], rows[0][..7]);
        Assert.Equal([2L, null, null, null, null, null, null], rows[1][..7]);
        Assert.Equal([9007199254740993L, "Zoë", new DateOnly(1899, 1, 1), null, null, -0.05m, false], rows[2][..7]);
        string[] nested =
        [
            """[["a","b"],{"city":"Oslo","geo":{"lat":59.9}},[{"n":1},null],{"k":1},[[1,2],[],null]]""",
            """[[],null,null,null,null]""",
            """[[null,"c"],{"city":null,"geo":null},[],{},[[3]]]""",
        ];
        Assert.Equal(nested, rows.Select(row => CellJson.TextOf(row[7..])));
    }

    [Fact]
    public void APathReachesIntoAStruct() =>
        Assert.Equal(
            ["Oslo", "", ""], OtherPrograms.Read("duckdb-types.parquet", new() { Property = ["address.city"] }).Texts);

    [Fact]
    public void AListColumnIsAVectorInEveryRowGroup()
    {
        Reading reading = OtherPrograms.Read("duckdb-vectors.parquet");
        Assert.Equal(Enumerable.Range(0, 5000).Select(row => $"v{row}"), reading.Ids);
        Assert.Equal(Enumerable.Range(0, 5000).Select(row => (double[])[row % 7, 0.5, -(row % 3)]), reading.Vectors);
    }

    [Fact]
    public async Task TheRowLabelsOfPandasAreIds()
    {
        byte[] file = await Write(["name", "__index_level_0__"], groups: 1, [5, 9]);
        var reading = Reading.Of(file, ".parquet");
        Assert.Equal(["name"], reading.Layout.Columns);
        Assert.Equal(["5", "9"], reading.Ids);
    }

    [Fact]
    public async Task RefusesWhatUnpacksTooFar()
    {
        byte[] file = await Write(["zero"], groups: 70, new int[1 << 20]);
        Reading.Refused(ErrorId.LimitExceeded, () => Reading.Of(file, ".parquet"));
    }

    [Fact]
    public void RefusesAFileThatIsCutShort() =>
        Reading.Refused(
            ErrorId.FileReadFailed, () => Reading.Of(OtherPrograms.Bytes("duckdb-types.parquet")[..^5], ".parquet"));

    [Fact]
    public void TextThatStartsLikeParquetIsText() => Assert.Equal(["a|b"], Reading.Of("PAR1,PAR2\na,b\n").Texts);

    private static async Task<byte[]> Write(string[] names, int groups, int[] values)
    {
        DataField[] fields = [.. names.Select(name => new DataField<int>(name))];
        using var bytes = new MemoryStream();
        var options = new ParquetOptions
        {
            CompressionMethod = CompressionMethod.Zstd,
            CompressionLevel = System.IO.Compression.CompressionLevel.Fastest,
        };
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), bytes, options))
        {
            for (int i = 0; i < groups; i++)
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                foreach (DataField field in fields)
                {
                    await group.WriteAsync<int>(field, values);
                }
            }
        }

        return bytes.ToArray();
    }
}
