using System.Text;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Storage;

/// <summary>The decisions that a store remembers: the last word on each pair, earliest first.</summary>
internal sealed class DecisionList(StoreParts parts)
{
    private const byte Same = 1, KeepsOther = 2;

    private static readonly PartKey Key = new(PartKind.Decisions);

    public IReadOnlyList<Decision> All
    {
        get => field ??= parts.Read(Key, Parse);
        private set
        {
            field = value;
            parts.Write(Key, ToBytes(value));
        }
    }

    /// <summary>The same for both orders of a decision's ids.</summary>
    public static (string, string) PairOf(Decision decision) =>
        string.CompareOrdinal(decision.Id, decision.OtherId) < 0
            ? (decision.Id, decision.OtherId)
            : (decision.OtherId, decision.Id);

    /// <summary>Of the last word on each pair, those that the store does not have yet.</summary>
    public List<Decision> Unknown(IEnumerable<Decision> decisions)
    {
        HashSet<Decision> known = [.. All.Select(Plain)];
        IEnumerable<Decision> latest = decisions.Reverse().DistinctBy(PairOf).Reverse();
        return [.. latest.Where(decision => !known.Contains(Plain(decision)))];
    }

    /// <param name="decisions">One for each pair. They overrule what was said of it before.</param>
    public void Add(IReadOnlyCollection<Decision> decisions)
    {
        HashSet<(string, string)> pairs = [.. decisions.Select(PairOf)];
        All = [.. All.Where(decision => !pairs.Contains(PairOf(decision))), .. decisions];
    }

    public void Forget(IReadOnlySet<string> ids) =>
        All = [.. All.Where(decision => !ids.Contains(decision.Id) && !ids.Contains(decision.OtherId))];

    /// <summary>Equal for decisions that say the same.</summary>
    private static Decision Plain(Decision decision) => decision.KeepsOther
        ? decision with { Place = "" }
        : new(PairOf(decision).Item1, PairOf(decision).Item2, decision.IsSame);

    private static List<Decision> Parse(ReadOnlySpan<byte> bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes.ToArray()), Encoding.UTF8);
        var decisions = new List<Decision>();
        while (reader.BaseStream.Position < bytes.Length)
        {
            byte flags = reader.ReadByte();
            (string id, string otherId) = (reader.ReadString(), reader.ReadString());
            decisions.Add(new(id, otherId, IsSame: (flags & Same) != 0) { KeepsOther = (flags & KeepsOther) != 0 });
        }

        return decisions;
    }

    private static byte[] ToBytes(IEnumerable<Decision> decisions)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        foreach (Decision decision in decisions)
        {
            writer.Write((byte)((decision.IsSame ? Same : 0) | (decision.KeepsOther ? KeepsOther : 0)));
            writer.Write(decision.Id);
            writer.Write(decision.OtherId);
        }

        return stream.ToArray();
    }
}
