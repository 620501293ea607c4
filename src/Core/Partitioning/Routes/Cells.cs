using System.Runtime.InteropServices;
using SignFull.Core.Common;

namespace SignFull.Core.Partitioning.Routes;

/// <summary>The sketches that were sent to one partition, listed by cell.</summary>
internal sealed class Cells
{
    private const int PageBits = 12;
    private const int PageRecords = 1 << PageBits;

    private readonly int _recordBytes;
    private readonly List<byte[]> _pages = [];
    private readonly int[] _starts;
    private readonly int[] _members;

    /// <param name="sections">Each a run of <see cref="RowSketch"/> and pool.</param>
    public Cells(IEnumerable<BinaryReader> sections, int poolBytes, Work work)
    {
        _recordBytes = RowSketch.Size + poolBytes;
        var places = new Dictionary<ulong, int>();
        int count = 0;
        foreach (BinaryReader section in sections)
        {
            for (long left = section.BaseStream.Length / _recordBytes; left > 0; left--)
            {
                if (count % PageRecords == 0)
                {
                    work.Token.ThrowIfCancellationRequested();
                    _pages.Add(count < Array.MaxLength - PageRecords ? GC.AllocateUninitializedArray<byte>(PageRecords * _recordBytes) : throw TooLarge());
                }

                section.BaseStream.ReadExactly(Record(count));
                CollectionsMarshal.GetValueRefOrAddDefault(places, Sketch(count++).Key, out _)++;
            }
        }

        // A counting sort, which keeps each cell's rows in the order they came in: rising.
        _starts = new int[places.Count + 1];
        foreach ((int index, ulong cell) in places.Keys.Index())
        {
            ref int place = ref CollectionsMarshal.GetValueRefOrNullRef(places, cell);
            (_starts[index + 1], place) = (_starts[index] + place, _starts[index]);
        }

        _members = new int[count];
        for (int record = 0; record < count; record++)
        {
            _members[CollectionsMarshal.GetValueRefOrNullRef(places, Sketch(record).Key)++] = record;
        }
    }

    public int Count => _starts.Length - 1;

    /// <summary>The records of a cell.</summary>
    public Span<int> this[int cell] => _members.AsSpan(_starts[cell].._starts[cell + 1]);

    public ref readonly RowSketch Sketch(int record) => ref MemoryMarshal.AsRef<RowSketch>(Record(record));

    public ReadOnlySpan<byte> Pool(int record) => Record(record)[RowSketch.Size..];

    private static SignFullException TooLarge() =>
        new(ErrorId.LimitExceeded, Fault.Limit, "One partition holds more than two billion sketches. Start again in a new work folder with a higher -PartitionCount.");

    private Span<byte> Record(int record) => _pages[record >> PageBits].AsSpan((record % PageRecords) * _recordBytes, _recordBytes);
}
