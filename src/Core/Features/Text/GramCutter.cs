using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Features.Text;

/// <summary>
/// Cuts a cell into its distinct features: 3-grams within words, shingles of long text, and one for
/// the cell as a whole. One thread's scratch space. Saved sketches depend on every detail.
/// </summary>
internal sealed class GramCutter
{
    // Digits have only a thousand 3-grams, so counting rows understates how telling a number is.
    private const float DigitEnergy = 1.4f;

    // Small: it is there so that only equal text reaches 1, whatever the order of the words.
    private const float WholeCellEnergy = 0.1f;

    // Long texts in one language hold nearly the same 3-grams. From this length on, each letter brings in
    // one shingle and fades the 3-grams by a step, so that no edit can carry a cell across a boundary.
    private const int LongText = 512, FadeLength = ShingleSampler.MaxCount;

    private const int Space = TextFolder.Space;
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    private readonly TextFolder _folder = new();
    private ShingleSampler? _shingles;
    private ulong[] _grams = [];

    // An open hash set of (cell number, feature), which a new cell number empties.
    private ulong[] _seen = [];
    private uint _cell;

    /// <summary>How many letters and breaks the last cell had after folding.</summary>
    public int Length { get; private set; }

    /// <summary>Each <see cref="Gram"/> holds the factor for its energy. No feature is 0. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<ulong> Cut(ReadOnlySpan<char> cell, bool keepPunctuation = false)
    {
        Span<int> letters = _folder.Fold(cell, keepPunctuation);
        Length = Math.Max(letters.Length - 2, 0);
        if (Length == 0)
        {
            return [];
        }

        letters = CloseUp(letters, out ulong whole);
        int shingleCount = Math.Clamp(letters.Length - LongText, 0, FadeLength);
        int room = Math.Min(letters.Length, LongText + FadeLength) + shingleCount;
        if (_grams.Length < room)
        {
            (_grams, _seen) = (new ulong[2 * room], new ulong[64 << int.Log2(room)]);
        }

        _grams[0] = Gram.Of(Hash(whole), WholeCellEnergy);
        int count = shingleCount < FadeLength ? AddTrigrams(letters, 1 - (shingleCount / (float)FadeLength), 1) : 1;
        if (shingleCount > 0)
        {
            foreach (ulong shingle in (_shingles ??= new()).Sample(letters, shingleCount))
            {
                _grams[count++] = Gram.Of(Hash(shingle), 1);
            }
        }

        return _grams.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Hash(ulong key)
    {
        uint feature = (uint)(Mix.Scramble(key) >> 32);
        return feature | (feature == 0 ? 1u : 0u);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDigit(int point) => (uint)(point - '0') < 10;

    // Where spaces are optional: Thai and Lao, Myanmar, Khmer, kana, Han, Hangul, and emoji with the rarer Han.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsUnspaced(int point) =>
        point >= 0xE00 && point is <= 0xEFF or (>= 0x1000 and <= 0x109F) or (>= 0x1780 and <= 0x17FF) or (>= 0x3005 and <= 0x30FF)
            or (>= 0x3400 and <= 0x9FFF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0x1F300 and <= 0x3FFFF);

    /// <summary>Removes the breaks that people write or leave out at will (O'Brien, KX-500, 555 0134), and hashes the text as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<int> CloseUp(Span<int> letters, out ulong whole)
    {
        ulong hash = 0;
        int count = 1;
        for (int i = 1; i < letters.Length - 1; i++)
        {
            int point = letters[i];
            if (point > Space)
            {
                hash = (hash + (uint)point) * Multiplier;
                letters[count++] = point;
                continue;
            }

            hash = (hash + Space) * Multiplier;
            int before = letters[count - 1], after = letters[i + 1];
            if (point == Space && !(IsDigit(before) && IsDigit(after)) && !(IsUnspaced(before) && IsUnspaced(after)))
            {
                letters[count++] = Space;
            }
        }

        letters[count] = Space;
        whole = hash;
        return letters[..(count + 1)];
    }

    /// <summary>One gram for each letter, with its neighbours. A gram counts once, so that "track 01 track 02" does not pile up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddTrigrams(ReadOnlySpan<int> letters, float energy, int count)
    {
        if (++_cell == 0)
        {
            Array.Clear(_seen);
            _cell = 1;
        }

        Span<ulong> grams = _grams, seen = _seen.AsSpan(0, 32 << int.Log2(letters.Length));
        ulong cell = (ulong)_cell << 32, previous = 0, run = 0;
        for (int i = 1; i < letters.Length - 1; i++)
        {
            int before = letters[i - 1], point = letters[i], after = letters[i + 1];
            if (point == Space)
            {
                continue;
            }

            ulong key = ((ulong)(uint)before << 42) | ((ulong)(uint)point << 21) | (uint)after;
            bool numeric = IsDigit(point) & (IsDigit(before) | (before == Space)) & (IsDigit(after) | (after == Space));

            // The exception is a run of one digit, or 10000 would be 1000.
            run = key == previous && numeric ? run + Multiplier : 0;
            previous = key;
            uint feature = Hash(key + run);
            int slot = (int)feature & (seen.Length - 1);
            while (seen[slot] >= cell && seen[slot] != (cell | feature))
            {
                slot = (slot + 1) & (seen.Length - 1);
            }

            if (seen[slot] < cell)
            {
                seen[slot] = cell | feature;
                grams[count++] = Gram.Of(feature, numeric ? energy * DigitEnergy : energy);
            }
        }

        return count;
    }
}
