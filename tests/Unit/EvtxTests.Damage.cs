using Ace.Common;
using Ace.Logs;
using Ace.Records;
using static Ace.Tests.EvtxFile;
using static Ace.Tests.EvtxXml;

namespace Ace.Tests;

public sealed partial class EvtxTests
{
    [Theory]
    [InlineData(0, true, "it does not start as a chunk does. Records lost: 11 to 20.")]
    [InlineData(9, true, "it fails its checksum. Records lost: all from the damage to the chunk's end.")]
    [InlineData(200, true, "it fails its checksum. Records lost: 11 to 20.")]
    [InlineData(2000, true, "it fails its checksum. Records lost: 11 to 20.")]
    [InlineData(2000, false, "it fails its checksum. Records lost: 11 to 20.")]
    public void A_damaged_chunk_costs_only_itself(int offset, bool isPlain, string message)
    {
        byte[] damaged = Chunk(11);
        damaged[offset] ^= 1;
        List<LogRecord> records = Read(Of([Chunk(1), damaged, Chunk(21)], isDirty: true), isPlain);
        Assert.Equal([.. Enumerable.Range(1, 10), .. Enumerable.Range(21, 10)], IdsOf(records));
        Assert.StartsWith($"Chunk 2 is damaged: {message}", Assert.Single(_folder.Faults).Message);
    }

    [Fact]
    public void A_chunk_that_was_wiped_is_reported_and_spare_room_is_not()
    {
        Assert.Equal(
            20,
            Read(Of([Chunk(1), new byte[ChunkSize], Chunk(21), new byte[ChunkSize]], isDirty: true)).Count
        );
        Assert.Equal(LogFault.DamagedChunk, Assert.Single(_folder.Faults).Fault);
        Assert.StartsWith("Chunk 2 is damaged: it is all zeros", _folder.Faults[0].Message);
    }

    [Fact]
    public void A_flood_of_damaged_chunks_is_summed_up()
    {
        byte[] damaged = Chunk(11);
        damaged[2000] ^= 1;
        Assert.Equal(10, Read(Of([Chunk(1), .. Enumerable.Repeat(damaged, 25)])).Count);
        Assert.Equal(11, _folder.Faults.Count);
        Assert.EndsWith(": 15.", _folder.Faults[^1].Message);
    }

    [Theory]
    [InlineData(0, 13, "Records lost: 4 to 10.")]
    [InlineData(24, 18, "Records lost: 4 and 7.")]
    public void Bad_records_are_reported_once_a_chunk(int offsetInRecord, int kept, string message)
    {
        byte[] chunk = Chunk(1);
        chunk[OffsetOf(chunk, 3) + offsetInRecord] = 0xFF;
        chunk[OffsetOf(chunk, 6) + offsetInRecord] = 0xFF;
        List<LogRecord> records = Read(Of([MendChecksums(chunk), Chunk(11)]));
        Assert.Equal(kept, records.Count);
        Assert.Equal(IdsOf(records), records.Select(record => (int)record.Line));
        Assert.Contains(message, Assert.Single(_folder.Faults).Message);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Only_the_newest_chunk_of_a_dirty_file_may_have_a_stale_checksum(bool isDirty, bool isPlain)
    {
        byte[] stale = Chunk(11);
        stale[52] ^= 1;
        Assert.Equal(isDirty ? 20 : 10, Read(Of([stale, Chunk(1)], isDirty), isPlain).Count);
        Assert.Equal(isDirty ? 1 : 0, _folder.Warnings.Count);
        Assert.Equal(isDirty ? 0 : 1, _folder.Faults.Count);
    }

    [Theory]
    [InlineData(true, 10)]
    [InlineData(false, 2)]
    public void Records_that_a_live_chunks_header_lags_behind_are_read(bool isDirty, int count)
    {
        byte[] chunk = [.. Chunk(1, Order(1), Order(2))[..512], .. Chunk(1)[512..]];
        Assert.Equal(Enumerable.Range(1, count), IdsOf(Read(Of([chunk], isDirty))));
        Assert.Empty(_folder.Faults);
    }

    [Fact]
    public void Zeros_after_the_last_record_are_no_fault()
    {
        byte[] chunk = Chunk(1);
        BitConverter.TryWriteBytes(chunk.AsSpan(48), ChunkSize);
        Assert.Equal(10, Read(Of([MendChecksums(chunk)])).Count);
        Assert.Empty(_folder.Faults);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_cut_off_file_gives_what_it_has_and_says_so(bool isPlain)
    {
        const int Second = HeaderSize + ChunkSize;
        byte[] file = Of([Chunk(1), Chunk(11)]);
        int inFifth = Second + OffsetOf(Chunk(11), 4) + 30;
        foreach ((int length, int count) in new[] { (100, 0), (Second, 10), (Second + 99, 10), (inFifth, 14) })
        {
            _folder.Faults.Clear();
            Assert.Equal(Enumerable.Range(1, count), IdsOf(Read(file[..length], isPlain)));
            Assert.Contains("cut off", Assert.Single(_folder.Faults).Message);
        }
    }

    [Theory]
    [InlineData(40, 1, "is nested more than 64 deep")]
    [InlineData(10, 10, "expands to more than 1,048,576 characters")]
    public void A_record_cannot_expand_without_end(int depth, int uses, string message)
    {
        Document nested = new(Element("Leaf", new Property("Empty", Hex(0x00, ""))));
        for (int i = 0; i < depth; i++)
        {
            nested = new(Element("Level", nested), Uses: uses);
        }

        Assert.Equal([2], IdsOf(Read(Of([Chunk(1, new Document(Event(1, 4, nested)), Order(2))]))));
        Assert.Contains(message, Assert.Single(_folder.Faults).Message);
    }

    [Fact]
    public void A_chunk_cannot_expand_without_end()
    {
        Document large = new(Event(1, 4, Element("EventData", Data("Long", new string('x', 15_000)))));
        Document repeated = new(Element("Data", new string('x', 10_000)), Uses: 50);
        Document larger = new(Event(1, 4, Element("EventData", repeated)));
        Assert.Equal(40, Read(Of([Chunk(1, [.. Enumerable.Repeat(large, 40)])])).Count);
        Assert.Equal(8, Read(Of([Chunk(1, [.. Enumerable.Repeat(larger, 40)])])).Count);
        Assert.Contains("expands its chunk", Assert.Single(_folder.Faults).Message);
    }

    [Fact]
    public void A_record_cannot_have_fields_without_end()
    {
        Tag data = Element("EventData", Element("Data", new Value(0x84, new byte[3000])));
        Assert.Empty(Read(Of([Chunk(1, new Document(Event(1, 4, data)))])));
        Assert.Contains("more than 2,048 fields", Assert.Single(_folder.Faults).Message);
    }

    [Fact]
    public void A_mutated_chunk_never_costs_its_neighbour_nor_much_memory()
    {
        Document values = new(Event(1, 2, EventDataOf([.. CommonValues, .. RareValues])));
        Document nested = new(Event(2, 3, new Document(s_userData), s_references));
        byte[] sound = Chunk(1, values, nested, Forwarded(), values, Order(5), Order(6));
        byte[] file = Of([sound, Chunk(7)]);
        int used = OffsetOf(sound, 6);
        int rounds = Fuzz.Rounds(1500);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            MendChecksums(Mutant(sound, used, new(round))).CopyTo(file, HeaderSize);
            _folder.Faults.Clear();
            long before = GC.GetAllocatedBytesForCurrentThread();
            List<LogRecord> records = Read(file);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
            Assert.Contains(records, record => record.Find("Order").ToString() == "A16");
            Assert.True(records.Count == 16 || _folder.Faults.Count == 1, $"Round {round} lost records in silence.");
            Assert.InRange(_folder.Faults.Count, 0, 1);
            refused += _folder.Faults.Count;
        }

        Assert.InRange(refused, 1, rounds - 1);
    }

    private static byte[] Mutant(byte[] chunk, int used, SeededRandom random)
    {
        byte[] mutant = [.. chunk];
        for (int edits = 1 + random.Next(4); edits > 0; edits--)
        {
            int place = random.Next(used);
            mutant[place] = random.Next(4) switch
            {
                0 => (byte)random.Next(0x24), // A token or a type.
                1 => (byte)random.Next(256),
                2 => 0xFF,
                _ => (byte)(mutant[place] ^ (1 << random.Next(8))),
            };
        }

        return mutant;
    }
}
