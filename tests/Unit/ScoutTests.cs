using System.Text;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

/// <summary>A first pass with scouts tells just what one without them tells.</summary>
public sealed class ScoutTests
{
    private const int Rows = 40_000;
    private const int Early = 1500;
    private const int Late = 36_000;

    public static TheoryData<string, bool> Oddities =>
        new()
        {
            { "", true },
            { "1,2,\"two\nlines\"", true },
            { "1,2,web,too,many", true },
            { "1,2,\"never closed", true },
            { "\n", true },
            { "1,2,web\r3,4,web", true },
            { "size,delay,host", true },
            { "Total,123,", true },
            { "1,2,caf\u00e9", true },
            { new string('\0', 2000), true },
            { "1,2,\"" + string.Concat(Enumerable.Repeat("5,6,web\n", 30_000)) + "\"", false },
        };

    [Theory]
    [InlineData("\n", "utf-8")]
    [InlineData("\r\n", "utf-8")]
    [InlineData("\r\n", "utf-16")]
    public void Scouts_take_most_of_a_clean_table(string lineEnd, string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        string table = Table(_ => null).Replace("web7", "w\u00e9b\U0001F600").Replace("\n", lineEnd);

        long scouted = Compare([.. encoding.GetPreamble(), .. encoding.GetBytes(table)]);

        Assert.InRange(scouted, Rows / 3, Rows);
    }

    [Fact]
    public void A_table_needs_no_header_to_be_scouted()
    {
        string table = Table(_ => null);

        Assert.InRange(Compare(Encoding.UTF8.GetBytes(table[(table.IndexOf('\n') + 1)..])), Rows / 3, Rows);
    }

    // In Latin-1, so that the accent is no UTF-8 and brings a warning.
    [Theory]
    [MemberData(nameof(Oddities))]
    public void An_odd_row_is_left_to_the_pass_wherever_it_is(string odd, bool isShort)
    {
        Compare(Encoding.Latin1.GetBytes(Table(row => row == Early ? odd : null)));
        Compare(Encoding.Latin1.GetBytes(Table(row => row == Rows / 2 ? odd : null)));
        long scouted = Compare(Encoding.Latin1.GetBytes(Table(row => row == Late ? odd : null)));

        Assert.True(scouted > Rows / 3 || !isShort);
    }

    [Fact]
    public void Equal_rows_do_not_pass_for_the_same_place()
    {
        // The lone return makes a line and a record that no count of line feeds shows.
        string table = Table(row => row == Early ? "1,2,web\r1,2,web" : "1,2,web", rows: 3 * Rows);

        Assert.Equal(0, Compare(Encoding.UTF8.GetBytes(table)));
    }

    [Fact]
    public void Totals_at_the_end_and_doubtful_values_are_warned_of_alike()
    {
        string table = Table(row => row > Late && row % 3 == 0 ? $"\"{row % 9 + 1},500\",2,web" : null) + "Total,9,\n";

        Assert.InRange(Compare(Encoding.UTF8.GetBytes(table)), Rows / 3, Rows);
    }

    private static string Table(Func<int, string> instead, int rows = Rows)
    {
        Random random = new(1);
        IEnumerable<string> lines = Enumerable
            .Range(0, rows)
            .Select(row => instead(row) ?? $"{random.Next(100_000)},{random.Next(100_000)},web{random.Next(20)}");
        return $"size,delay,host\n{string.Join('\n', lines)}\n";
    }

    /// <summary>Gives the most records that scouts took.</summary>
    private static long Compare(byte[] table)
    {
        List<string> alone = Told(table, scouts: 0, out long byNone);
        Assert.Equal(0, byNone);
        Assert.Equal(alone, Told(table, scouts: 2, out long byTwo));
        Assert.Equal(alone, Told(table, scouts: 3, out long byThree));
        return Math.Max(byTwo, byThree);
    }

    private static List<string> Told(byte[] table, int scouts, out long scouted)
    {
        using LogFolder logs = new();
        LogSource source = new([logs.Write(table, "table.csv")], new(), logs)
        {
            MaxScouts = scouts,
            LeastBytesScouted = 128 << 10,
            MaxWaypoints = 40,
        };
        source.PrepareForCursors();
        List<string> told = [.. source.Sample(size: 200, seed: 1).Select(Describe), $"{source.Count} records"];
        scouted = source.ScoutedCount;
        told.AddRange(logs.Faults.Select(fault => $"{fault.Line} {fault.Message}"));
        told.AddRange(logs.Warnings);

        using IRecordCursor cursor = source.OpenCursor();
        for (long index = 0; index < source.Count; index += 997)
        {
            told.Add(Describe(cursor.ReadAt(index)));
        }

        cursor.Finish();
        return told;
    }

    private static string Describe(LogRecord record) => $"{record.Line} {record.Index} {LogFolder.Show(record)}";
}
