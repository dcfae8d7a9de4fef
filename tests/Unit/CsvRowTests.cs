using Ace.Common;
using Ace.Logs;
using nietras.SeparatedValues;

namespace Ace.Tests;

/// <summary>Plain rows are split by vectors, and the others a character at a time. Each way must give the cells that were written.</summary>
public class CsvRowTests
{
    private static readonly string[] PlainCells = ["north", "two words", "left, right", "one; two", ""],
        OddCells = ["say \"yes\"", "first\nsecond", "\"", "a \"b\", c"];

    [Theory]
    [InlineData(',', 0)]
    [InlineData(',', 400)]
    [InlineData(',', 3)]
    [InlineData(';', 400)]
    [InlineData('\t', 120)]
    public void Cells_come_back_as_written_however_many_rows_are_odd(char delimiter, int oddOneIn)
    {
        SeededRandom random = new(oddOneIn);
        (string First, int Number, string Last)[] rows =
        [
            .. Enumerable.Range(0, 6000).Select(_ => (Draw(), random.Next(2000) - 1000, Draw())),
        ];
        using LogFolder folder = new();

        string[] records = folder.Read(
            $"a{delimiter}n{delimiter}z\n"
                + string.Concat(
                    rows.Select(row =>
                        string.Join(delimiter, Cell(row.First), Cell($"{row.Number}"), Cell(row.Last)) + "\n"
                    )
                ),
            name: "rows.csv"
        );

        Assert.Empty(folder.Faults);
        Assert.Equal(rows.Select(row => $"a={Shown(row.First)} n={row.Number} z={Shown(row.Last)}"), records);

        string Draw() =>
            oddOneIn > 0 && random.Next(oddOneIn) == 0
                ? OddCells[random.Next(OddCells.Length)]
                : PlainCells[random.Next(PlainCells.Length)];
        string Cell(string text) =>
            random.Next(2) == 0 || text.AsSpan().ContainsAny(delimiter, '"', '\n')
                ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : text;
        static string Shown(string text) => text.Length == 0 ? "" : $"'{text}'";
    }

    [Theory]
    [InlineData(',')]
    [InlineData('\t')]
    [InlineData(' ')]
    public void The_short_way_takes_every_plain_row_and_no_other(char delimiter)
    {
        // The last three have the low byte of a comma, a quote and a line end.
        string letters = $"aaaaaaaa{delimiter}{delimiter}\"\u012C\u0122\u010A";
        string cell = $"(\"[^\"]*\"|[^\"{delimiter}]*)";
        System.Text.RegularExpressions.Regex plainRow = new($"^{cell}({delimiter}{cell})*$");
        SeededRandom random = new(delimiter);
        int taken = 0;
        for (int round = 0; round < 20_000; round++)
        {
            string row = string.Join(delimiter, Enumerable.Range(0, 1 + random.Next(12)).Select(_ => Draw()));
            string[] cells = CsvCells.Split(row, delimiter);
            string text = $"{row}\n\"{new string(delimiter, 40)}";
            bool isPlain = row.Length > 0 && plainRow.IsMatch(row);
            PlainRows rows = new(delimiter, cells.Length);

            Assert.Equal(isPlain ? row.Length : -1, rows.Scan(text, findsCells: false));
            Assert.Equal(isPlain ? row.Length : -1, rows.Scan(text, findsCells: true));
            if (isPlain)
            {
                int[] ends = [-1, .. rows.Ends];
                Assert.Equal(cells, ends.Zip(ends[1..], (before, end) => row[(before + 1)..end].Trim('"').Trim()));
                Assert.Equal(-1, new PlainRows(delimiter, cells.Length + 1).Scan(text, findsCells: true));
                Assert.Equal(-1, new PlainRows(delimiter, cells.Length - 1).Scan(text, findsCells: true));
                taken++;
            }
        }

        Assert.InRange(taken, 2000, 18_000);

        string Draw()
        {
            string text = string.Concat(
                Enumerable.Range(0, random.Next(9)).Select(_ => letters[random.Next(letters.Length)])
            );
            return random.Next(3) == 0 ? $"\"{text}\"" : text;
        }
    }

    [Fact]
    public void A_refused_row_is_quoted_as_it_was_written()
    {
        using LogFolder folder = new();

        folder.Read("size,kind\n1,a\n2,b\n3,5\" disk,extra\n4,c\n", name: "rows.csv");

        Assert.Equal("3,5\" disk,extra", Assert.Single(folder.Faults).Text);
    }

    [Fact]
    public void Cells_are_those_that_a_library_finds()
    {
        string[] pieces = ["a", "b c", ",", "\"\"", "\n", ""];
        SeededRandom random = new(1);
        for (int round = 0; round < 2000; round++)
        {
            string row = string.Join(',', Enumerable.Range(0, 2 + random.Next(5)).Select(_ => Draw()));
            using SepReader library = new Sep(',')
                .Reader(options => options with { HasHeader = false, Unescape = true })
                .FromText(row);
            Assert.True(library.MoveNext());

            Assert.Equal(library.Current[..].ToStringsArray().Select(cell => cell.Trim()), CsvCells.Split(row, ','));
        }

        string Draw() =>
            random.Next(3) == 0
                ? "bare"
                : $"\"{string.Concat(Enumerable.Range(0, random.Next(4)).Select(_ => pieces[random.Next(pieces.Length)]))}\"";
    }

    [Theory]
    [InlineData("5\" disk,b", "5\" disk")]
    [InlineData("a\"\"b,c", "a\"\"b")]
    [InlineData("  \"a,b\"  ,c", "a,b")]
    [InlineData("\"Big\" disk,c", "\"Big\" disk")]
    [InlineData("\"Big\" 5\",c", "\"Big\" 5\"")]
    public void A_quote_that_opens_no_cell_is_text(string row, string first) =>
        Assert.Equal([first, row[^1..]], CsvCells.Split(row, ','));
}
