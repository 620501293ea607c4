using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Matching.Columns;

namespace SignFull.Training;

/// <summary>Seeded chance that is the same on every machine and in every release of the runtime.</summary>
internal sealed class Dice(ulong seed)
{
    private static readonly string[] Onsets =
        "b c d f g h j k l m n p r s t v w z br ch cl dr fl gr kr pl sh st th tr".Split(' ');
    private static readonly string[] Vowels = "a e i o u a e i o ai ea ou".Split(' ');
    private static readonly string[] Codas = ",,,n,r,l,s,m,t,k,nd,rt,ng,x".Split(',');

    private ulong _position;

    public double Unit() => Mix.ToUnit(Mix.At(seed, _position++));

    public int Next(int count) => (int)(Unit() * count);

    public bool Chance(double share) => Unit() < share;

    public T Pick<T>(T[] items) => items[Next(items.Length)];

    /// <summary>One of a list with bars between its items.</summary>
    public string Pick(string list) => Pick(list.Split('|'));

    /// <summary>The first items far more often than the last, as with names and towns.</summary>
    public T Skewed<T>(T[] items) => items[(int)(Unit() * Unit() * items.Length)];

    public static T[] Many<T>(int count, Func<T> make) => [.. Enumerable.Range(0, count).Select(_ => make())];

    public string Digits(int count) => string.Concat(Many(count, () => (char)('0' + Next(10))));

    public string Capitals(int count) => string.Concat(Many(count, () => (char)('A' + Next(26))));

    /// <summary>A made-up word with a capital.</summary>
    public string Word()
    {
        var word = new StringBuilder();
        for (int syllables = Chance(0.15) ? 1 : 2 + Next(2); syllables > 0; syllables--)
        {
            word.Append(Pick(Onsets)).Append(Pick(Vowels)).Append(Pick(Codas));
        }

        word[0] = char.ToUpperInvariant(word[0]);
        return word.ToString();
    }

    public string Words(int count) => string.Join(' ', Many(count, Word));

    /// <summary>One slip of the keyboard, which leaves digits alone unless there is nothing else.</summary>
    public string Mistype(string value)
    {
        bool hasLetters = value.Count(char.IsLetter) > 3;
        int[] places = [.. Enumerable.Range(0, Math.Max(value.Length - 1, 0)).Where(at =>
            hasLetters ? char.IsLetter(value[at]) && char.IsLetter(value[at + 1]) : char.IsLetterOrDigit(value[at])
                && char.IsLetterOrDigit(value[at + 1]))];
        if (places.Length == 0)
        {
            return value;
        }

        int at = Pick(places);
        char key = char.IsDigit(value[at]) ? (char)('0' + Next(10)) : (char)('a' + Next(26));
        return Next(4) switch
        {
            0 => value[..at] + key + value[(at + 1)..],
            1 => value.Remove(at + 1, 1),
            2 => value[..at] + value[at + 1] + value[at] + value[(at + 2)..],
            _ => value.Insert(at + 1, key.ToString()),
        };
    }
}
