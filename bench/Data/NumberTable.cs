using System.Globalization;
using System.IO.Compression;

namespace Ace.Bench.Data;

/// <summary>The numeric columns of a gzipped table, row after row, without the label.</summary>
internal sealed record NumberTable(double[] Values, int Width)
{
    public int Count => Values.Length / Width;

    public static NumberTable Read(string relative)
    {
        using StreamReader reader = new(
            new GZipStream(File.OpenRead(DataFolder.PathOf(relative)), CompressionMode.Decompress)
        );
        string[] header = reader.ReadLine()!.Split(',');
        int[]? columns = null;
        List<double> values = [];
        while (reader.ReadLine()?.Split(',') is { } cells)
        {
            columns ??=
            [
                .. Enumerable
                    .Range(0, cells.Length)
                    .Where(column =>
                        header[column] != "label" && double.TryParse(cells[column], CultureInfo.InvariantCulture, out _)
                    ),
            ];
            values.AddRange(columns.Select(column => double.Parse(cells[column], CultureInfo.InvariantCulture)));
        }

        return new([.. values], columns!.Length);
    }
}
