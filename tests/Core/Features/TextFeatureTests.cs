using System.IO.Hashing;
using System.Runtime.InteropServices;
using CsCheck;
using SignFull.Core.Features;
using SignFull.Core.Features.Text;
using SignFull.Core.Records;
using static SignFull.Core.Tests.Features.Maps;

namespace SignFull.Core.Tests.Features;

public class TextFeatureTests
{
    private const string Seed = "0000000000000";

    [Fact]
    public void GramsAreSortedAsByAPlainSort()
    {
        var random = new Random(1);
        foreach (int count in Enumerable.Range(0, 100).Concat([511, 512, 513]))
        {
            // Half of the features share their top bits with others, and some are equal.
            ulong[] grams = [.. Enumerable.Range(0, count).Select(at => Gram.Of(
                at % 2 == 0 ? (uint)random.NextInt64(1, 1L << 32) : 0xFFFFFF00 + (uint)random.Next(40), random.NextSingle()))];
            ulong[] sorted = new ulong[count];
            Gram.Sort(grams, sorted);
            Assert.Equal(grams.Order(), sorted);
        }
    }

    [Theory]
    [InlineData("Café Müller", "CAFE MULLER")]
    [InlineData("Café Müller", "Cafe\u0301 Mu\u0308ller")]
    [InlineData("Acme, Inc.", " acme   inc ")]
    [InlineData("Straße Łódź Søren İzmir", "STRASSE LODZ SOREN izmir")]
    [InlineData("Nguyễn Đức", "nguyen duc")]
    [InlineData("ΟΔΌΣ", "οδος")]
    [InlineData("Андрей Ёлкин", "АНДРЕИ\u0306 ЕЛКИН")]
    [InlineData("ｶﾞｲﾄﾞ ＡＢＣ１２", "ガイド abc12")]
    [InlineData("がっこう", "か\u3099っこう")]
    [InlineData("한국", "\u1112\u1161\u11AB\u1100\u116E\u11A8")]
    [InlineData("\u0958लम", "\u0915\u093Cलम")]
    [InlineData("கொடி", "க\u0BC6\u0BBEடி")]
    [InlineData("مُحَمَّد ١٢٣", "محمد 123")]
    [InlineData("O’Brien of\u00ADﬁce\u00A0two", "o'brien office two")]
    [InlineData("❤\uFE0F", "❤")]
    public void SpellingsOfOneTextAreEqual(string left, string right) => Assert.Equal(1, Similarity(left, right));

    [Fact]
    public void DifferentShortValuesStayApart()
    {
        string[] values =
        [
            "a", "b", "ab", "ba", "A+", "A-", "C", "C#", "C++", "?", "!!", "-", ":)", ":(", "NY", "NJ", "1", "-1", "12", "21", "1.2", "😀", "😢", "👍🏻", "👍🏿",
            "東京", "京都", "東京都", "北京市", "南京市", "王小明", "王小红", "かき", "かぎ", "ハン", "パン", "バン", "김민수", "김민서", "कल", "काल", "कुल",
            "ไม้", "ไม่", "мой", "мои", "\uD800", "\uD801", "\uDC00",
        ];
        RowBatch rows = Text(values);
        VectorBatch vectors = Fit(rows).Apply(rows);
        for (int row = 0; row < values.Length; row++)
        {
            Assert.False(vectors.IsBlank(row), values[row]);
            Assert.All(Enumerable.Range(0, row), other => Assert.True(vectors.Cosine(row, vectors, other) < 0.5, $"{values[row]} {values[other]}"));
        }
    }

    [Theory]
    [InlineData("John Smith", "Smith, John")]
    [InlineData("John|Smith", "Smith John|")]
    [InlineData("(555) 013-4467", "5550134467")]
    [InlineData("O'Brien KX-TG500", "OBrien KXTG500")]
    [InlineData("山田 太郎", "山田太郎")]
    [InlineData("la la land", "la land")]
    public void OrderAndOptionalBreaksCostLittleButAreNotLost(string left, string right) => Assert.InRange(Similarity(left, right), 0.9, 0.9999);

    [Theory]
    [InlineData("10000", "100000")]
    [InlineData("-250.00", "250.00")]
    public void DifferentAmountsAreNotAllButEqual(string left, string right) => Assert.InRange(Similarity(left, right), 0.3, 0.92);

    [Theory]
    [InlineData("")]
    [InlineData(" \t\u00A0|\u3000")]
    [InlineData("\u0301\uFEFF")]
    public void ARowWithNothingToSeeIsBlank(string line) => Assert.True(FeatureMap.Unfitted().Apply(Text(line)).IsBlank(0));

    [Fact]
    public void BoilerplateDoesNotPileUp()
    {
        var random = new Random(1);
        string tracks = string.Join(' ', Enumerable.Range(1, 20).Select(track => $"track {track:00}"));
        Assert.InRange(Similarity([.. Enumerable.Range(0, 200).Select(row => $"{Words(random, 3)}|{(row < 40 ? tracks : Words(random, 30))}")]), 0, 0.6);
    }

    [Theory]
    [InlineData(150)]
    [InlineData(400)]
    [InlineData(40_000)]
    public void DocumentsMatchTheirEditsAndNotEachOther(int words)
    {
        var random = new Random(words);
        string document = Words(random, words), edited = $"{Words(random, words / 20)} {document[(document.Length / 50)..]}";
        FeatureMap map = FeatureMap.Unfitted();
        Assert.InRange(Similarity(map, document, edited), 0.85, 0.9999);
        Assert.InRange(Similarity(map, document, Words(random, words, vocabulary: 300_000)), 0, 0.25);
        Assert.InRange(map.Apply(Text(document)).Features(0).Length, 100, 2 * ShingleSampler.MaxCount);
    }

    [Fact]
    public void NoLengthIsACliff()
    {
        string document = Words(new Random(2), 400);
        for (int length = 200; length < 2000; length += 9)
        {
            Assert.InRange(Similarity(FeatureMap.Unfitted(), document[..length], document[..(length + 10)]), 0.93, 1);
        }
    }

    [Fact]
    public void AWeightMultipliesItsColumnsPart()
    {
        RowBatch rows = Text("harbour|abcdefg", "harbour|tuvwxyz");
        double Odds(double weight) => 1 / ((1 / Similarity(Fit(rows, Weighted("c1", weight)), "harbour|abcdefg", "harbour|tuvwxyz")) - 1);
        Assert.Equal(9 * Odds(1), Odds(3), 1e-3);
        Assert.Equal(1, Similarity(Fit(rows, Weighted("C2", 0)), "harbour|abcdefg", "harbour|tuvwxyz"));
    }

    [Fact]
    public void AnyTextGivesAUnitVectorWithRisingFeatures()
    {
        Gen<string> cell = Gen.OneOf(Gen.String[Gen.Char, 0, 40], Gen.String[Gen.Char["ab01 .-'\u0301\u3099か\uD83D\uDE00ﬃ"], 0, 700]);
        Gen.Select(cell, cell).Sample(
            (first, second) =>
            {
                RowBatch rows = RowBatch.FromText(["A", "B"], [[first, second], [second, first]]);
                VectorBatch vectors = Fit(rows).Apply(rows);
                uint[] features = vectors.Features(0).ToArray();
                Assert.Equal(features.Distinct().Order(), features);
                Assert.Equal(features.Length == 0 ? 0 : 1, vectors.Values(0).ToArray().Sum(value => (double)value * value), 1e-5);
                Assert.Equal(vectors.Values(0), vectors.Values(1));
                Assert.Equal(vectors.Values(1), Fit(rows).Apply(rows, [1]).Values(0));
            },
            seed: Seed,
            iter: 300,
            threads: 1);
    }

    [Fact]
    public void FoldingIsIdempotent()
    {
        var folder = new TextFolder();
        for (int point = 0x80; point < 0x30000; point++)
        {
            if (FoldTable.Instance.Replacement(point) is { } replacement)
            {
                int[] folded = folder.Fold($"x{char.ConvertFromUtf32(point)}x", keepPunctuation: true).ToArray();
                Assert.InRange(replacement.Length, 0, 3);
                Assert.Equal(folded, folder.Fold(string.Concat(folded.Select(char.ConvertFromUtf32)), keepPunctuation: true));
            }
        }
    }

    // Saved sketches and stores are useless if this changes.
    [Fact]
    public void VectorsArePinned()
    {
        string everything = string.Concat(Enumerable.Range(0, 0x30000).Where(point => point is not ('|' or (>= 0xD800 and <= 0xDFFF))).Select(char.ConvertFromUtf32));
        string counting = string.Join(" and ", Enumerable.Range(0, 150));
        RowBatch rows = Text("Zoë O'Neil|12 High St, 555-0100", "Zoe ONeil|12 High Street", "A-|", "東京都 千代田区|ガイド", $"{counting}|High", $"|{everything}");
        FeatureMap map = Fit(rows, Weighted("C1", 1.5));
        VectorBatch vectors = map.Apply(rows);
        var hash = new XxHash3();
        hash.Append(Bytes(map.Write));
        for (int row = 0; row < vectors.Count; row++)
        {
            hash.Append(MemoryMarshal.AsBytes(vectors.Features(row)));
            hash.Append(MemoryMarshal.AsBytes(vectors.Values(row)));
        }

        Assert.Equal("7E8AA87F327E83FE", Convert.ToHexString(hash.GetCurrentHash()));
    }
}
