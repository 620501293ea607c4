using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Tests.Matching;

public class ComparisonTests
{
    [Theory]
    [InlineData("GivenName", "Robert", "Bob", "Variant")]
    [InlineData("GivenName", "Gwen", "G.", "Variant")]
    [InlineData("GivenName", "Maria", "Mario", "Conflict")]
    [InlineData("Surname", "Redmere", "Rdemere", "Typo")]
    [InlineData("Surname", "O'Brien", "obrien", "Same")]
    [InlineData("Surname", "Ashgrove Jr.", "Ashgrove Senior", "Conflict")]
    [InlineData("FullName", "Smith, John", "John Smith", "Variant")]
    [InlineData("Address", "12 North High Street", "12 N. High St", "Same")]
    [InlineData("Address", "Hafenstraße 221", "Hafenstr. 221", "Same")]
    [InlineData("Address", "Flat 1, 23 High St", "Flat 12, 3 High St", "Conflict")]
    [InlineData("Phone", "+49 (0)30 1234567", "030/123 45 67", "Same")]
    [InlineData("Phone", "+1 (235) 373-8466 ext. 12", "373-8466", "Same")]
    [InlineData("Email", "Ann.Wu+shop@Mail.example", "ann.wu@mail.example", "Same")]
    [InlineData("Date", "3 März 2021", "2021-03-03T00:00:00", "Same")]
    [InlineData("Date", "04/03/2021", "20210304", "Same")]
    [InlineData("Date", "March 4th, 2021", "04.03.21", "Same")]
    [InlineData("Amount", "$1,250.00", "1250", "Same")]
    [InlineData("Amount", "(84.10)", "84.10", "Conflict")]
    [InlineData("Text", "Router AB-17KD204", "router AB17KD204", "Same")]
    [InlineData("Text", "TV QX-42TB710", "TV QX-55TB710", "Conflict")]
    [InlineData("Text", "Big South Fork NRA", "Big South Fork National Recreation Area", "Variant")]
    [InlineData("Text", "Harbour Cafe", "Harbour Cafe and Bakery Whitby", "Contained")]
    [InlineData("Text", "Acme Corporation", "Umbrella Corp", "Different")]
    public void NamesTheAgreement(string kind, string one, string other, string expected) =>
        Assert.Equal(expected, Compare(Enum.Parse<ColumnKind>(kind), one, other).Agreement.ToString());

    [Fact]
    public void AnyTwoCellsOfAnyKindGiveFiniteCluesThatAreTheSameFromEitherSide()
    {
        var random = new Random(1);
        string[] pieces =
            ["a", "ab", "Bob", "robert", "st", "0", "1", "07", "2021", "99999999999", ".", ",", "-", "/", " ", " ", ":",
                "@", "(", ")", "$", "=", ">", "ml", "東", "😀", "\uD800"];
        string Cell() => string.Concat(random.GetItems(pieces, random.Next(random.Next(40) == 0 ? 900 : 9)));
        for (int trial = 0; trial < 20_000; trial++)
        {
            (var kind, string one, string other) = ((ColumnKind)random.Next((int)ColumnKind.Code + 1), Cell(), Cell());
            (Comparison forth, Comparison back) = (Compare(kind, one, other), Compare(kind, other, one));
            for (var clue = Clue.Equal; clue <= Clue.Error; clue++)
            {
                Assert.True(float.IsFinite(forth[clue]), $"{clue} of {kind} '{one}' and '{other}'");
            }

            Assert.Equal((forth[Clue.Equal], forth[Clue.EditLikeness], forth[Clue.Distance]),
                (back[Clue.Equal], back[Clue.EditLikeness], back[Clue.Distance]));
        }
    }

    private static Comparison Compare(ColumnKind kind, string one, string other)
    {
        var vocabulary = Vocabulary.Of([]);
        FieldRow Read(string cell)
        {
            Field field = FieldReader.Read(cell, kind);
            if (field is not null)
            {
                vocabulary.Weigh(field, 0);
            }

            return new([field]);
        }

        return ColumnComparer.Compare(kind, 0, Read(one), Read(other));
    }
}
