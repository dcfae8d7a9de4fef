using Ace.Common;

namespace Ace.Tests;

/// <summary>Plain rows are split directly and the others by a library, a row or a chunk at a time. Each way must give the cells that were written.</summary>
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
}
