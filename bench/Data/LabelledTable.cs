using System.IO.Compression;
using Ace.Records;

namespace Ace.Bench.Data;

/// <summary>A gzipped table without quotes, as text records like those of Import-Csv. The label is kept apart from them.</summary>
internal sealed record LabelledTable(LogRecord[] Records, bool[] IsAnomaly)
{
    public static LabelledTable Read(string relative)
    {
        using StreamReader reader = new(
            new GZipStream(File.OpenRead(DataFolder.PathOf(relative)), CompressionMode.Decompress)
        );
        string[] header = reader.ReadLine()!.Split(',');
        RecordLayout layout = new([.. header.Where(name => name != "label")]);
        List<LogRecord> records = [];
        List<bool> labels = [];
        while (reader.ReadLine()?.Split(',') is { } cells)
        {
            LogRecord record = new(layout) { Index = records.Count };
            for (int i = 0; i < layout.Names.Count; i++)
            {
                record[i] = cells[i];
            }

            records.Add(record);
            labels.Add(header[^1] == "label" && cells[^1] == "1");
        }

        return new([.. records], [.. labels]);
    }
}
