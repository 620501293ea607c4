using System.Runtime.InteropServices;
using System.Text;
using SignFull.Core.Common;

namespace SignFull.Core.Tests.Records;

public class NpyTests
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 3)]
    [InlineData(true, 1)]
    [InlineData(true, 3)]
    public void RowsRunOnAcrossTablesInEitherOrder(bool isFortranOrder, int threads)
    {
        const int Rows = 9000, Width = 5;
        float[] numbers = new float[Rows * Width];
        for (int at = 0; at < numbers.Length; at++)
        {
            numbers[isFortranOrder ? (at % Width * Rows) + (at / Width) : at] = at;
        }

        byte[] file = Npy("<f4", $"{Rows}, {Width}", BytesOf(numbers), isFortranOrder);
        var reading = Reading.Of(file, ".npy", threads: threads);
        Assert.Equal(Width, reading.Layout.Dimension);
        Assert.Equal(
            Enumerable.Range(0, numbers.Length).Select(at => (double)at), reading.Vectors.SelectMany(row => row));
    }

    [Theory]
    [InlineData("numpy-fortran.npy")]
    [InlineData("numpy-half.npz")]
    public void FlattensLaterAxesAsNumPyDoes(string name) =>
        Assert.Equal([[0, 1, 2, 3, 4, 5], [6, 7, 8, 9, 10, 11]], OtherPrograms.Read(name).Vectors);

    [Fact]
    public void OneAxisIsOneVector() =>
        Assert.Equal([[1, -2, 3]], Reading.Of(Npy("|i1", "3,", [1, 254, 3]), ".npy").Vectors);

    [Fact]
    public void ItIsKnownByItsContentEvenGzipped() =>
        Assert.Equal([[258, 1]], Reading.Of(Reading.Gzip(Npy(">u2", "1, 2", [1, 2, 0, 1])), ".bin").Vectors);

    [Fact]
    public void NotANumberCostsOneRow()
    {
        byte[] file = Npy("<f4", "2, 2", BytesOf([1, float.NaN, 3, 4]));
        var reading = Reading.Of(file, ".npy");
        Assert.Equal([ErrorId.MissingValue], reading.ErrorIds);
        Assert.Equal([[0, 0], [3, 4]], reading.Vectors);
        Assert.Equal([[1, 9], [3, 4]], Reading.Of(file, ".npy", new() { MissingValue = 9 }).Vectors);
    }

    [Fact]
    public void ASecondArrayIsNotPassedOverInSilence()
    {
        byte[] file = Npy("|u1", "1, 2", [1, 2]);
        Assert.Single(Reading.Of([.. file, .. file], ".npy").Warnings);
    }

    [Theory]
    [InlineData("<f4", "2, 3", ErrorId.FileReadFailed)]
    [InlineData("<f4", "9000000000000000000, 4", ErrorId.FileReadFailed)]
    [InlineData("<f4", "-1, 4", ErrorId.FileReadFailed)]
    [InlineData("<f4", "1, 99999, 99999", ErrorId.LimitExceeded)]
    [InlineData("<f4", "4, 0", ErrorId.UnsupportedFormat)]
    [InlineData("<f4", "", ErrorId.UnsupportedFormat)]
    [InlineData("|O", "2,", ErrorId.UnsupportedFormat)]
    [InlineData("<c8", "2,", ErrorId.UnsupportedFormat)]
    [InlineData("<U2", "2,", ErrorId.UnsupportedFormat)]
    public void RefusesWhatIsNoArrayOfNumbers(string type, string shape, string id) =>
        Reading.Refused(id, () => Reading.Of(Npy(type, shape, new byte[16]), ".npy"));

    internal static byte[] Npy(string type, string shape, byte[] data, bool isFortranOrder = false)
    {
        string literal = $"{{'descr': '{type}', 'fortran_order': {isFortranOrder}, 'shape': ({shape}), }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)literal.Length, 0, .. Encoding.ASCII.GetBytes(literal), .. data];
    }

    private static byte[] BytesOf(float[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
}
