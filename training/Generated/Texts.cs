using SignFull.Core.Matching.Columns;

namespace SignFull.Training;

/// <summary>Tickets, messages and documents: copies are lightly edited, and look-alikes follow one template.</summary>
internal sealed class Texts(Dice dice) : Generator(dice)
{
    private readonly string[] _words = Dice.Many(300 + dice.Next(6000), () => dice.Word().ToLowerInvariant());
    private readonly int _length = dice.Pick([4, 5, 8, 12, 25, 60, 200]);
    private readonly string _template = dice.Chance(0.5) ? "" : dice.Words(2 + dice.Next(8));

    protected override string[] Cells { get; } = ["Subject", "Body"];

    protected override IEnumerable<string> ChooseColumns() => [.. Some(0.4, "Subject"), "Body"];

    protected override string[] New() =>
        [Sentence(2 + Dice.Next(4)), $"{Sentence((_length / 2) + 1 + Dice.Next(_length))} {_template}"];

    protected override string[] LookAlike(string[] text)
    {
        string[] words = text[1].Split(' ');
        int kept = (int)(words.Length * 0.45 * Dice.Unit());
        return [Dice.Chance(0.3) ? text[0] : New()[0],
            $"{string.Join(' ', words[..kept])} {Sentence(words.Length - kept)}"];
    }

    protected override string[] Copy(string[] text)
    {
        IEnumerable<string> words = text[1].Split(' ')
            .Select(word => Sometimes(Sometimes(word, Dice.Mistype, 0.3), _ => Dice.Chance(0.5) ? "" : Word(), 0.25));
        string body = Sometimes(string.Join(' ', words), kept => $"{kept} {Sentence(1 + (_length / 8))}");
        return [Sometimes(Retype(text[0]), subject => $"{Dice.Pick("RE:|FW:")} {subject}"), body];
    }

    private string Word() => _words[(int)(Dice.Unit() * Dice.Unit() * Dice.Unit() * _words.Length)];

    private string Sentence(int words) => string.Join(' ', Dice.Many(words, Word));
}
